import type { EntryEvidence, Module } from "../entries.ts";
import { hivePage, manualPage, RECALLED, reseller, vendor } from "./evidence.ts";

const M5_MANUAL = manualPage("pcd2-m5-series", 46);
const RESELLER = reseller("https://www.chnfcs.com/manual/SAIA-PCD1-series.html?pagenum=3");
const PCD3_MANUAL = vendor("https://wixlib.com/document/6044b_1-2-saia-pcd3-series-sabur-com-pl.html");
const CPU_SLOTS = [0, 1, 2, 3];

function memory(type: string, system: Module["system"], description: string, evidence: EntryEvidence): Module {
  return { type, kind: "memory", description, system, draw: {}, evidence };
}

/** Made as a PCD7 card and as a PCD3 module. */
const FLASH: readonly (readonly [number: string, description: string, evidence: EntryEvidence])[] = [
  ["R500", "Program backup, 1 MB", { general: M5_MANUAL, memory: RECALLED }],
  ["R550M04", "File system, 4 MB", { general: RESELLER }],
  ["R551M04", "Program backup, 1 MB, and file system, 3 MB", { general: M5_MANUAL }],
  ["R560", "BACnet firmware", { general: RESELLER }],
  ["R561", "BACnet firmware, program backup, 1 MB, and file system, 1 MB", { general: RECALLED }],
  ["R562", "BACnet firmware and file system, 128 MB", { general: RESELLER, memory: RECALLED }],
  ["R580", "LON over IP firmware", { general: RESELLER }],
  ["R582", "LON over IP firmware and file system, 128 MB", { general: RESELLER, memory: RECALLED }],
];

export const MEMORY_MODULES: readonly Module[] = [
  ...FLASH.map(([number, description, evidence]) => memory(`PCD7.${number}`, "socket", description, evidence)),
  memory("PCD7.R610", "socket", "Holder for a microSD card", { general: PCD3_MANUAL }),
  ...FLASH.map(([number, description]) => ({
    ...memory(`PCD3.${number}`, "PCD3", description, { general: RECALLED, slots: PCD3_MANUAL }),
    onlySlots: CPU_SLOTS,
  })),
  { ...memory("PCD3.R600", "PCD3", "Holder for an SD card", { general: PCD3_MANUAL }), onlySlots: CPU_SLOTS },
  memory("PCD2.R6000", "PCD2", "Holder for an SD card, for PCD2.M5; takes a program backup", {
    general: hivePage("pcd2-m5-series/1205038?page=58", "ru"),
  }),
  {
    ...memory("PCD3.R010", "PCD3", "Battery for PCD3.M3xxx; I 48 reads 1 while it is good", {
      general: manualPage("pcd3-series", 53),
    }),
    inputs: [0],
    onlySlots: [3],
  },
];
