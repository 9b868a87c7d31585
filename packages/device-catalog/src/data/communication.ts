import type { Currents, Module } from "../entries.ts";
import { RECALLED, reseller } from "./evidence.ts";

const RESELLER = reseller("https://www.chnfcs.com/manual/Saia-PCD1-series-1.html?pagenum=2");
const CPU_SLOTS = [0, 1, 2, 3];

function card(number: string, description: string, draw: Currents = {}): Module {
  const general = number.endsWith("S") ? RESELLER : RECALLED;
  return { type: `PCD7.${number}`, kind: "communication", description, system: "socket", draw, evidence: { general } };
}

function pcd2(number: string, description: string, draw: Currents): Module {
  const evidence = { general: RESELLER, slots: RECALLED, ports: RECALLED };
  return {
    type: `PCD2.${number}`,
    kind: "communication",
    description,
    system: "PCD2",
    draw,
    onlySlots: CPU_SLOTS,
    evidence,
  };
}

function pcd3(number: string, description: string, draw: Currents = {}): Module {
  const onlySlots = number.startsWith("F1") ? [0] : CPU_SLOTS;
  return {
    type: `PCD3.${number}`,
    kind: "communication",
    description,
    system: "PCD3",
    draw,
    onlySlots,
    evidence: { general: RECALLED },
  };
}

const withCard = (module: Module): Module => ({
  ...module,
  description: `${module.description}, and a place for a PCD7.F1xxS`,
  takesCard: true,
});

export const COMMUNICATION_MODULES: readonly Module[] = [
  card("F110S", "RS-422/485 interface", { v5: 40 }),
  card("F121S", "RS-232 interface with modem lines", { v5: 15 }),
  card("F150S", "RS-485 interface, isolated", { v5: 130 }),
  card("F180S", "Belimo MP-Bus interface for 8 drives", { v5: 15, vPlus: 15 }),
  card("F110", "RS-422/485 interface, older form"),
  card("F120", "RS-232 interface, older form"),
  card("F121", "RS-232 interface with modem lines, older form"),
  card("F130", "20 mA current loop interface"),
  card("F150", "RS-485 interface, isolated, older form"),
  card("F180", "Belimo MP-Bus interface, older form"),
  withCard(pcd2("F2100", "RS-422/485", { v5: 110 })),
  pcd2("F2150", "BACnet MS/TP", { v5: 110 }),
  withCard(pcd2("F2210", "RS-232", { v5: 90 })),
  pcd2("F2400", "LonWorks", { v5: 90 }),
  pcd2("F2610", "DALI master for 64 devices", { v5: 90 }),
  ...["F2700", "F2710", "F2720", "F2730"].map((number) =>
    pcd2(number, "M-Bus master, 2 channels", { v5: 70, vPlus: 8 }),
  ),
  withCard(pcd2("F2810", "Belimo MP-Bus", { v5: 90, vPlus: 15 })),
  pcd3("F110", "RS-422/485", { v5: 40 }),
  pcd3("F121", "RS-232", { v5: 15 }),
  pcd3("F130", "20 mA current loop"),
  pcd3("F150", "RS-485, isolated", { v5: 130 }),
  pcd3("F180", "Belimo MP-Bus", { v5: 15, vPlus: 15 }),
  withCard(pcd3("F210", "RS-422/485", { v5: 110 })),
  withCard(pcd3("F215", "BACnet MS/TP", { v5: 110 })),
  withCard(pcd3("F221", "RS-232", { v5: 90 })),
  pcd3("F240", "LonWorks", { v5: 90 }),
  pcd3("F261", "DALI", { v5: 90 }),
  ...["F270", "F271", "F272", "F273"].map((number) => pcd3(number, "M-Bus master", { v5: 70, vPlus: 8 })),
  withCard(pcd3("F281", "Belimo MP-Bus", { v5: 90, vPlus: 15 })),
];
