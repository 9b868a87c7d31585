import {
  checkOptions,
  createDiagnostic,
  type Diagnostic,
  formatJsonPath,
  type JsonPath,
  type Locate,
} from "@pcd-sdk/core";
import { type CatalogOptions, findModule } from "../catalog.ts";
import type { Cpu, Module, Rio } from "../entries.ts";
import {
  ADDRESSES_PER_SLOT,
  arrange,
  findHead,
  type Problem,
  type Rack,
  type RackConfig,
  type RackSlot,
  type RackUnit,
  unknownType,
} from "./layout.ts";
import { BUSES, budgetOf } from "./power.ts";

/** Options of {@link checkRack}. */
export interface CheckRackOptions extends CatalogOptions {
  /** Where the configuration stands in a larger document. It opens the `path` of each diagnostic. */
  readonly path?: JsonPath;
  /** Gives a path its place in a file. Default: 1:1 of `rack`. */
  readonly locate?: Locate;
}

/** The CPUs whose hardware manuals exempt some analogue modules from the rule on the watchdog address. */
const WATCHDOG_EXEMPTIONS = /^PCD3\.|^PCD2\.M5/;

/** Checks that every part is known and fits its place, the watchdog address, and the power budget. */
export function checkRack(config: RackConfig, options: CheckRackOptions = {}): Diagnostic[] {
  checkOptions(options, ["catalog", "path", "locate"]);
  const { catalog, path: prefix = [], locate = () => ({ file: "rack", line: 1, column: 1 }) } = options;
  return findProblems(config, { catalog }).map(({ code, message, path }) => {
    const whole = [...prefix, ...path];
    return createDiagnostic(code, message, locate(whole), { path: formatJsonPath(whole) });
  });
}

function findProblems(config: RackConfig, options: CatalogOptions): Problem[] {
  const head = findHead(config, options);
  if (!head) return [{ code: "catalog/unknown-type", path: ["cpu"], message: unknownType(config.cpu, "CPU", options) }];
  const { rack, problems } = arrange(head, config, options);
  const slotProblems = rack.units.flatMap((unit) =>
    unit.slots.flatMap((slot) => {
      const path = ["modules", config.modules?.findIndex((module) => module.slot === slot.slot) ?? 0];
      const message = misfit(head, unit, slot);
      if (message) return [{ code: "catalog/does-not-fit", path, message } satisfies Problem];
      return watchdogProblems(head, slot, path);
    }),
  );
  // The budget of a rack with unplaced parts would only repeat their problems.
  const power = powerProblems(rack).filter(({ code }) => problems.length === 0 || code === "catalog/overload");
  return [...problems, ...chainProblems(rack), ...slotProblems, ...cardProblems(head, config, options), ...power];
}

function chainProblems({ head, units }: Rack): Problem[] {
  return units.slice(1).flatMap(({ entry, slots }, index): Problem[] => {
    const before = units[index]?.entry;
    const refuse = (message: string): Problem[] => [
      { code: "catalog/does-not-fit", path: ["holders", index], message },
    ];
    if (before?.kind === "holder" && before.endsChain) return refuse(`No holder can follow ${before.type}`);
    const needed = (slots.at(-1)?.slot ?? 0) + 1;
    return needed > head.maxSlots
      ? refuse(`${entry.type} makes ${needed} slots, but ${head.type} serves at most ${head.maxSlots}`)
      : [];
  });
}

function misfit(head: Cpu | Rio, { entry, slots }: RackUnit, { slot, module, card }: RackSlot): string | undefined {
  if (!module) return undefined;
  if (module.system === "socket") return `${module.type} is a card for a socket, not a module for an I/O slot`;
  if (module.system !== entry.system)
    return `${module.type} does not fit ${entry.type}, which takes ${entry.system} modules`;
  if (module.onlySlots && (entry !== head || !module.onlySlots.includes(slot))) {
    return `${module.type} works only in slot ${module.onlySlots.join(", ")} of the CPU itself`;
  }
  if (module.notInRio && head.kind === "rio") return `${module.type} does not work in a RIO station`;
  if (!slots.some((other) => other.slot === slot + (module.width ?? 1) - 1))
    return `${module.type} reaches beyond ${entry.type}`;
  if (card && !(module.takesCard && fitsSocket(card, "A"))) return `${module.type} does not take ${card.type}`;
  return undefined;
}

function fitsSocket(card: Module, socket: string): boolean {
  return card.system === "socket" && (card.kind === "memory") === socket.startsWith("M");
}

function watchdogProblems(head: Cpu | Rio, { base, module: own, coveredBy }: RackSlot, path: JsonPath): Problem[] {
  const module = own ?? coveredBy;
  const offset = ADDRESSES_PER_SLOT - 1;
  if (!module || head.kind !== "cpu" || !head.watchdogAddresses.includes(base + offset)) return [];
  const shared = `${module.type} at base ${base} covers O ${base + offset}, which drives the watchdog relay`;
  if (module.kind === "digital") {
    const usesIt = module.inputs?.includes(offset) || module.outputs?.includes(offset);
    return usesIt
      ? [{ code: "catalog/watchdog-shared", path, message: `${shared}: leave its last channel unused` }]
      : [];
  }
  if (module.watchdogSafe && WATCHDOG_EXEMPTIONS.test(head.type)) {
    return [
      {
        code: "catalog/watchdog-shared",
        path,
        message: `${shared}. The hardware manual allows this, the PG5 manual does not`,
      },
    ];
  }
  return [{ code: "catalog/watchdog-conflict", path, message: `${shared}: move it to another slot` }];
}

function cardProblems(head: Cpu | Rio, { cards = [] }: RackConfig, options: CatalogOptions): Problem[] {
  const sockets = head.kind === "cpu" ? head.sockets : [];
  return cards.flatMap(({ socket, type }, index): Problem[] => {
    const path = ["cards", index];
    const card = findModule(type, options);
    if (!sockets.includes(socket)) {
      return [
        {
          code: "catalog/does-not-fit",
          path,
          message: `${head.type} has no socket ${socket}; it has ${sockets.join(", ") || "none"}`,
        },
      ];
    }
    if (cards.findIndex((other) => other.socket === socket) < index) {
      return [{ code: "catalog/slot-taken", path, message: `Socket ${socket} already holds a card` }];
    }
    return !card || fitsSocket(card, socket)
      ? []
      : [{ code: "catalog/does-not-fit", path, message: `${card.type} does not fit socket ${socket}` }];
  });
}

function powerProblems(rack: Rack): Problem[] {
  return budgetOf(rack).flatMap((supply) =>
    BUSES.flatMap(([bus, name]): Problem[] => {
      const { status, usedMa, availableMa, unknown } = supply[bus];
      const path = supply.unit === 0 ? ["cpu"] : ["holders", supply.unit - 1];
      if (status === "ok") return [];
      if (status === "overload") {
        return [
          {
            code: "catalog/overload",
            path,
            message: `The modules draw ${usedMa} mA on ${name}, but ${supply.type} supplies ${availableMa} mA`,
          },
        ];
      }
      const types = availableMa === undefined ? [supply.type, ...unknown] : unknown;
      return [
        {
          code: "catalog/unknown-current",
          path,
          message: `The current on ${name} is unknown for ${types.join(", ")}; the known draw is ${usedMa} mA`,
        },
      ];
    }),
  );
}
