import type { Currents, EntryEvidence, Evidence, Module, SlotSystem } from "../entries.ts";
import { hivePage } from "./evidence.ts";

/** A module number, which means the same function in PCD2 and PCD3. */
export interface IoRow extends Omit<Module, "type" | "system" | "draw" | "evidence"> {
  readonly number: string;
  /** The draw in each system that has the module. */
  readonly draws: Partial<Record<SlotSystem, Currents>>;
  readonly evidence: EntryEvidence;
  /** Evidence for the PCD3 module's draw, where it is not the vendor's table. */
  readonly pcd3Current?: Evidence;
}

const CURRENT_TABLES: Record<SlotSystem, Evidence> = {
  PCD2: hivePage("pcd2-m5-series/1205038?page=116"),
  PCD3: hivePage("pcd2-series/1205035?page=151"),
};

export const both = (v5: number, vPlus = 0): IoRow["draws"] => ({ PCD2: { v5, vPlus }, PCD3: { v5, vPlus } });
export const only = (system: SlotSystem, v5: number, vPlus = 0): IoRow["draws"] => ({ [system]: { v5, vPlus } });

/** The PCD2 and the PCD3 module of a row. */
export function modulesOf({ number, draws, evidence, pcd3Current, ...rest }: IoRow): Module[] {
  return (["PCD2", "PCD3"] as const).flatMap((system) => {
    const draw = draws[system];
    if (draw === undefined) return [];
    const current = (system === "PCD3" && pcd3Current) || CURRENT_TABLES[system];
    const isKnown = draw.v5 !== undefined;
    return [
      { type: `${system}.${number}`, system, draw, ...rest, evidence: isKnown ? { current, ...evidence } : evidence },
    ];
  });
}
