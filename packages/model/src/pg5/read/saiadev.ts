import { baseAddress, findCpu, type Module, type RackCard } from "@pcd-sdk/device-catalog";
import type { Device, SlotModule } from "../../types/device.ts";
import { readPortChannels } from "./channels.ts";
import { type HardwareTypes, orderCodeOf } from "./hardware-types.ts";
import { readModule } from "./module.ts";
import type { DeviceObject } from "./object-tree.ts";
import { type Losses, Sections, unless } from "./settings.ts";

/** The part of a device that its configuration files give. */
export type Configuration = Partial<
  Pick<Device, "cpu" | "station" | "memory" | "holders" | "modules" | "cards" | "channels">
>;

export const PASSWORD_LOST =
  'The device has a password, which is not read. Set one with the "password" field of a project';

export function readConfiguration(
  objects: readonly DeviceObject[],
  types: HardwareTypes,
  losses: Losses,
): Configuration {
  const [root] = objects;
  const own = objects.filter(
    (object) => object === root || object.name === root?.name || (object.slotName === "this" && object.parent === root),
  );
  const head =
    own.find(({ properties }) => properties.all.length > 0)?.properties ??
    root?.properties ??
    new Sections({ file: "", line: 1, column: 1 }, losses);
  const type = orderCodeOf(head.get("firmware").text("configntpcdtype") ?? "") ?? orderCodeOf(root?.name ?? "");
  const cpu = type && types.cpu(type, head.at, head.get("powersupply"));
  const isMappingOn = head.get("iohandling").flag("iohandlingenabled") !== false;
  if (head.get("password").flag("passwordenabled")) losses.add(head.get("password").at, PASSWORD_LOST);
  const programKb = head.get("memory").number("codetextextensionmemory");
  const configuration = {
    cpu,
    station: head.get("sbus").flag("sbusenabled") === false ? undefined : head.get("sbus").number("sbusstation"),
    memory: unless({}, { programKb: unless(findCpu(cpu ?? "", types)?.memory.programKb, programKb) }),
    ...readParts(
      objects.filter((object) => !own.includes(object)),
      { cpu, types, losses, isMappingOn },
    ),
    channels: unless(
      [],
      objects.flatMap(({ properties }) => readPortChannels(properties)),
    ),
  };
  reportUnread(objects, losses);
  return configuration;
}

interface PartContext {
  readonly cpu?: string;
  readonly types: HardwareTypes;
  readonly losses: Losses;
  readonly isMappingOn: boolean;
}

function readParts(
  objects: readonly DeviceObject[],
  { cpu = "", types, losses, isMappingOn }: PartContext,
): Configuration {
  const holders: string[] = [];
  const cards: RackCard[] = [];
  const modules = new Map<DeviceObject | undefined, SlotModule>();
  for (const object of objects) {
    const type = orderCodeOf(object.name);
    // An object can repeat itself in its slot "this". Cables and plugs, PCDx.Kxxx, have no function of their own.
    if (type === undefined || (object.name === object.parent?.name && object.slotName === "this") || /\.K\d/.test(type))
      continue;
    const entry = types.part(type, object);
    const carrier = modules.get(object.parent);
    const slot = slotOf(object);
    const socket = "draw" in entry && freeSocket(entry, object, findCpu(cpu, types)?.sockets ?? [], cards);
    if (entry.kind === "holder") holders.push(entry.type);
    else if (entry.system === "socket" && carrier) modules.set(object.parent, { ...carrier, card: entry.type });
    else if (entry.system === "socket" && socket) cards.push({ socket, type: entry.type });
    else if ("draw" in entry && entry.system !== "socket" && slot !== undefined)
      modules.set(object, readModule({ slot, entry, object, isMappingOn, losses }));
    else losses.add(object.properties.at, `The place of ${entry.type} is not understood, so it is left out`);
  }
  return { holders: unless([], holders), modules: unless([], [...modules.values()]), cards: unless([], cards) };
}

function slotOf({ slotBase, properties }: DeviceObject): number | undefined {
  const base = properties.get("general").number("baseaddress") ?? Number(slotBase);
  const slot = base / baseAddress(1);
  return Number.isInteger(slot) ? slot : undefined;
}

function freeSocket(
  card: Module,
  { slotName }: DeviceObject,
  sockets: readonly string[],
  taken: readonly RackCard[],
): string | undefined {
  const ofItsKind = sockets.filter((socket) => socket.startsWith("M") === (card.kind === "memory"));
  const named =
    ofItsKind.find((socket) => slotName.endsWith(socket.toLowerCase())) ??
    ofItsKind[Number(/^slot(\d)$/.exec(slotName)?.[1])];
  return [named, ...ofItsKind].find(
    (socket) => socket !== undefined && !taken.some((other) => other.socket === socket),
  );
}

/** Whatever is switched on and was not asked for is a function that the model lacks. */
function reportUnread(objects: readonly DeviceObject[], losses: Losses): void {
  const switchedOn = objects.flatMap(({ properties }) =>
    properties.all.flatMap((category) =>
      category
        .rest()
        .filter(([key, { value }]) => /enable|ftpstart|usesnetconfig|rionetwork/.test(key) && value.trim() === "1"),
    ),
  );
  const [first] = switchedOn;
  if (first)
    losses.add(
      first[1].at,
      `These firmware settings are switched on but have no counterpart: ${switchedOn.map(([key]) => key).join(", ")}`,
    );
}
