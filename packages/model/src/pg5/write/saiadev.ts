import {
  type CatalogEntry,
  type CatalogOptions,
  type Cpu,
  layOutRack,
  type Module,
  powerBudget,
  type Rack,
  type RackSlot,
  type RackUnit,
} from "@pcd-sdk/device-catalog";
import { analogueChannels, DIRECTIONS, mappingsOf, type NamedMapping } from "../../resolve/mappings.ts";
import { defaultScale, findRange } from "../../resolve/ranges.ts";
import type { Device, SlotModule } from "../../types/device.ts";
import { pg5RangeName } from "../tables.ts";
import { portOf } from "./ports.ts";
import { element, type Groups, propertyList, type Values, writeXml } from "./text.ts";

const GROUPS: Partial<Record<CatalogEntry["kind"], string>> = {
  cpu: "controller",
  holder: "expansion",
  digital: "digitalio",
  analogue: "analogio",
};

/** The Device Configurator's file. */
export function writeConfiguration(device: Device, cpu: Cpu, options: CatalogOptions): string {
  const rack = layOutRack(device, options);
  const family = objectName(cpu).split(".")[0];
  const ports = (device.channels ?? [])
    .map(portOf)
    .flatMap(({ name, properties }) => slot({ name }, object(`${family}.onboard.${name}`, properties)));
  const categories = [
    ...category("this", slot({ name: "this" }, object(objectName(cpu), cpuProperties(device, cpu, options)))),
    ...category("memoryslots", cardSlots(rack, "M")),
    ...category("onboardcomms", [...ports, ...cardSlots(rack, "A")]),
    ...category("onboardslots", ioSlots(device, rack.units)),
  ];
  const root = element("Object", { name: objectName(cpu) }, element("SlotList", {}, categories));
  return writeXml(element("SaiaObjectData", { VersionStruct: "2.0.101", VersionContent: "2.0.111" }, root));
}

/** `pcd3.digitalio.pcd3e165`. */
function objectName({ type, kind }: CatalogEntry): string {
  const code = type.toLowerCase();
  return `${code.split(".")[0]}.${GROUPS[kind] ?? kind}.${code.replace(".", "")}`;
}

const category = (name: string, slots: readonly string[]): string[] => element("Category", { name }, slots);
const slot = (attributes: Values, content: readonly string[] = element("Object", { name: "" })): string[] =>
  element("Slot", { ...attributes, visible: "true" }, content);

function object(name: string, properties: Groups, slots: readonly string[] = []): string[] {
  return element("Object", { name }, [
    ...propertyList(properties),
    ...(slots.length > 0 ? element("SlotList", {}, category("onboardslots", slots)) : []),
  ]);
}

function cpuProperties(device: Device, cpu: Cpu, options: CatalogOptions): Groups {
  const [supply] = powerBudget(device, options);
  return {
    firmware: { configntpcdtype: cpu.type },
    memory: { codetextextensionmemory: device.memory?.programKb ?? cpu.memory.programKb },
    system: { typenumber: cpu.pg5Type, systemid: cpu.type.split(".")[1] },
    sbus: { sbusenabled: device.station !== undefined, sbusstation: device.station ?? 0 },
    iohandling: {
      iohandlingsupported: cpu.mediaMapping,
      iohandlingenabled: cpu.mediaMapping,
      peripheraladdressdefinition: "auto",
    },
    powersupply: {
      currentavailable5v: cpu.supply.v5,
      currentavailable24v: cpu.supply.vPlus,
      currentused5v: supply?.v5.usedMa,
      currentused24v: supply?.vPlus.usedMa,
    },
  };
}

function cardSlots({ cards }: Rack, kind: "M" | "A"): string[] {
  const slotName = (socket: string): string =>
    kind === "M" ? `slot${Number(socket.slice(1)) - 1}` : `socket${socket.toLowerCase()}`;
  return cards
    .filter(({ socket }) => socket.startsWith(kind))
    .flatMap(({ socket, card }) => slot({ name: slotName(socket) }, object(objectName(card), load(card))));
}

/** The slots of the first unit, and the rest of the chain in its expansion slot. */
function ioSlots(device: Device, [unit, ...rest]: readonly RackUnit[]): string[] {
  const own = (unit?.slots ?? []).flatMap((place, index) =>
    slot({ name: `slot${index}`, baseaddress: place.base, ioslotindex: place.slot }, moduleObject(device, place)),
  );
  return [
    ...own,
    ...slot({ name: "expansion" }, rest[0] && object(objectName(rest[0].entry), {}, ioSlots(device, rest))),
  ];
}

function load({ draw }: Module): Groups {
  return { powerconsumption: { load5v: draw.v5, load24v: draw.vPlus || undefined } };
}

function moduleObject(device: Device, { slot: number, base, module, card }: RackSlot): string[] | undefined {
  const config = device.modules?.find((candidate) => candidate.slot === number);
  if (!module || !config) return undefined;
  const mappings = mappingsOf({ config, entry: module, path: [] }).map((mapping, index) => [
    `mediamapping${index}`,
    mappingValues(mapping, index),
  ]);
  const properties = {
    general: { baseaddress: base },
    ...load(module),
    ...Object.fromEntries(mappings),
    ...rangeProperties(module, config),
  };
  return object(objectName(module), properties, card && slot({ name: "socket" }, object(objectName(card), load(card))));
}

function mappingValues({ direction, type, count, address, symbol, elements }: NamedMapping, index: number): Values {
  const media = type === "F" ? "flag" : "register";
  const names = Array.from(
    { length: count },
    (_, offset) => elements.find((candidate) => candidate.offset === offset)?.name,
  );
  return {
    [`enabledmediamapping${index}`]: true,
    [`directionmediamapping${index}`]: direction === "input" ? "peripheraltomedia" : "mediatoperipheral",
    [`typemedia${index}`]: media,
    [`numbermedia${index}`]: count,
    [`addressmedia${index}`]: address ?? "",
    [`basesymbols${index}`]: symbol,
    [`${media}symbols${index}`]: names.map((name) => `${name ?? ""}\t${name ? "" : "not used"}\tS_IO`).join("\t"),
    [`${media}address${index}`]: names
      .map((name, offset) => (name ? `${symbol} + ${offset}\t1\tPublic` : "\t0\tPublic"))
      .join("\t"),
  };
}

function rangeProperties(module: Module, config: SlotModule): Groups {
  const groups: Record<string, Values> = {};
  for (const direction of DIRECTIONS) {
    const channels = analogueChannels(module, direction);
    for (let channel = 0; channels && channel < channels.count; channel++) {
      const setting = config[`${direction}Ranges`]?.[channel];
      const range = findRange(channels, setting);
      const [min, max] =
        typeof setting === "object" ? [setting.min, setting.max] : ((range && defaultScale(range)) ?? []);
      const key = `${direction}${channel}`;
      groups[`analogue${key}`] = {
        [`range${key}`]: range && pg5RangeName(range),
        [`min${key}`]: min,
        [`max${key}`]: max,
      };
    }
  }
  return groups;
}
