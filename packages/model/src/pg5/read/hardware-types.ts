import type { Position } from "@pcd-sdk/core";
import {
  type Catalog,
  type CatalogEntry,
  type Cpu,
  type Currents,
  findCpu,
  findEntry,
  type ModuleKind,
} from "@pcd-sdk/device-catalog";
import type { DeviceObject } from "./object-tree.ts";
import type { Losses, Settings } from "./settings.ts";

/** Stands in for a CPU that a project does not name. It has the highest limits. */
export const ASSUMED_CPU = "PCD3.M5560";

const FROM_FILE = { general: { basis: "pg5-file" } } as const;
const KINDS: Readonly<Record<string, ModuleKind>> = {
  E: "digital",
  A: "digital",
  B: "digital",
  W: "analogue",
  G: "analogue",
  H: "counting",
  R: "memory",
};

/** `PCD3.E165` for `pcd3.digitalio.pcd3e165`, or undefined for an object that is no hardware with an order code. */
export function orderCodeOf(name: string): string | undefined {
  const [, family, model] = /(?:^|\.)(pc[ds]\d)\.?([a-z]\d[\w-]*)$/i.exec(name) ?? [];
  return family && `${family}.${model}`.toUpperCase();
}

/** The catalogue, which grows by what a project's files say about hardware that it lacks. */
export class HardwareTypes {
  readonly catalog: CatalogEntry[];
  readonly #losses: Losses;

  constructor(catalog: Catalog, losses: Losses) {
    this.catalog = [...catalog];
    this.#losses = losses;
  }

  cpu(type: string, at: Position, supply?: Settings): string {
    const known = findCpu(type, this);
    const model = findCpu(ASSUMED_CPU);
    if (known || !model) return known?.type ?? type;
    const { pg5Type: _, ...rest } = model;
    const entry: Cpu = {
      ...rest,
      type,
      description: "A CPU that is known only from its PG5 project",
      ...(!type.startsWith("PCD3") && { system: "PCD2", slots: 8 }),
      supply: supplyOf(supply),
      memory: {},
      evidence: { general: { basis: "recalled", doubtful: true }, current: FROM_FILE.general },
    };
    return this.#add(entry, at, `the limits and channels of ${ASSUMED_CPU} are assumed`).type;
  }

  /** A holder, module or card. */
  part(type: string, { properties }: DeviceObject): CatalogEntry {
    const known = findEntry(type, this);
    if (known) return known;
    const common = { type, description: "Known only from its PG5 project", evidence: FROM_FILE };
    const system = type.startsWith("PCD3") ? "PCD3" : "PCD2";
    const letter = type.charAt(type.indexOf(".") + 1);
    if (letter === "C") {
      const supply = properties.has("powersupply") && { supply: supplyOf(properties.get("powersupply")) };
      return this.#add(
        { ...common, kind: "holder", system, slots: 4, ...supply },
        properties.at,
        "4 slots are assumed",
      );
    }
    const load = properties.get("powerconsumption");
    const v5 = load.number("load5v");
    // PG5 leaves out a load of 0.
    const draw = v5 === undefined ? {} : { v5, vPlus: load.number("load24v") ?? 0 };
    const entry = {
      ...common,
      kind: KINDS[letter] ?? "communication",
      system: type.startsWith("PCD7") ? "socket" : system,
      draw,
    } as const;
    return this.#add(entry, properties.at, "its place and current are kept, but not its channels");
  }

  #add(entry: CatalogEntry, at: Position, consequence: string): CatalogEntry {
    this.#losses.add(at, `The catalogue has no ${entry.type}: ${consequence}`);
    this.catalog.push(entry);
    return entry;
  }
}

function supplyOf(supply: Settings | undefined): Currents {
  return { v5: supply?.number("currentavailable5v"), vPlus: supply?.number("currentavailable24v") };
}
