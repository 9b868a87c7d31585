import type { Currents, EntryEvidence, Holder, Rio, SlotSystem } from "../entries.ts";
import { DOUBTFUL, hivePage, manualPage, RECALLED } from "./evidence.ts";

const PCD2_HOLDERS = { general: hivePage("pcd2-m5-series/1205038?page=24", "ru") };
const PCD3_SLOTS = manualPage("pcd3-series", 19);
const C200 = { general: manualPage("pcd3-series", 42) };
const SMART_RIO = { general: RECALLED, slots: PCD3_SLOTS, current: DOUBTFUL };

function holder(type: string, slots: number, note: string, evidence: EntryEvidence, supply?: Currents): Holder {
  const system: SlotSystem = type.startsWith("PCD3") ? "PCD3" : "PCD2";
  const description = `Holder with ${slots} slots, ${note}`;
  return { type, kind: "holder", description, system, slots, ...(supply && { supply }), evidence };
}

function rio(
  type: string,
  description: string,
  network: Rio["network"],
  supply: Currents,
  evidence: EntryEvidence,
): Rio {
  return { type, kind: "rio", description, system: "PCD3", slots: 4, maxSlots: 16, supply, network, evidence };
}

export const HOLDERS: readonly Holder[] = [
  holder("PCD2.C1000", 4, "own supply", PCD2_HOLDERS, { v5: 1400, vPlus: 800 }),
  holder("PCD2.C2000", 8, "own supply", PCD2_HOLDERS, { v5: 1400, vPlus: 800 }),
  holder("PCD2.C100", 8, "passive, for PCD2.M120 to M480", { general: RECALLED }),
  holder("PCD2.C150", 4, "passive, for PCD2.M120 to M480", { general: RECALLED }),
  holder("PCD3.C100", 4, "passive", { general: PCD3_SLOTS }),
  { ...holder("PCD3.C110", 2, "passive, ends the chain", { general: RECALLED, slots: PCD3_SLOTS }), endsChain: true },
  holder("PCD3.C200", 4, "own supply, hardware C", C200, { v5: 1500, vPlus: 200 }),
  holder("PCD3.C200-AB", 4, "own supply: the PCD3.C200 of hardware A or B", C200, { v5: 1000, vPlus: 100 }),
];

export const RIOS: readonly Rio[] = [
  rio(
    "PCD3.T760",
    "RIO for Profibus DP and Profi-S-IO",
    "profi",
    { v5: 650, vPlus: 100 },
    { general: manualPage("pcd3-series", 104) },
  ),
  rio("PCD3.T660", "RIO for Ether-S-IO", "ether", {}, { general: RECALLED, slots: PCD3_SLOTS }),
  rio("PCD3.T665", "Smart RIO for Ether-S-IO, 32 KB program", "ether", { v5: 600, vPlus: 100 }, SMART_RIO),
  rio("PCD3.T666", "Smart RIO for Ether-S-IO, 128 KB program, RS-485", "ether", { v5: 600, vPlus: 100 }, SMART_RIO),
];
