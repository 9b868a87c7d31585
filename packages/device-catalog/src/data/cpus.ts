import type { Cpu, CpuLimits, CpuPort, EntryEvidence } from "../entries.ts";
import { DOUBTFUL, hivePage, manualPage, PG5_FILE, PG5_MANUAL, RECALLED, reseller, vendor } from "./evidence.ts";
import { PG5_TYPES } from "./pg5-types.ts";

type Family = Omit<Cpu, "type" | "description">;
type Changes = Partial<Omit<Family, "evidence">> & { readonly evidence?: Partial<EntryEvidence> };

const MB = 1024;

/** The limits of current firmware. */
const LARGE: CpuLimits = {
  flags: 16384,
  registers: 16384,
  timersAndCounters: 1600,
  textsAndDataBlocks: 8192,
  cobs: 32,
  pbs: 1000,
  fbs: 2000,
  sbs: 96,
  steps: 6000,
};
const CLASSIC: CpuLimits = {
  ...LARGE,
  flags: 8192,
  registers: 4096,
  textsAndDataBlocks: 6000,
  cobs: 16,
  pbs: 300,
  fbs: 1000,
  sbs: 32,
  steps: 2000,
};
const M170_LIMITS: CpuLimits = { ...CLASSIC, textsAndDataBlocks: 8000, sbs: 96, steps: 6000 };

const serial = (channel: number, name: string): CpuPort => ({ channel, kind: "serial", name });
const profi = (channel: number, name: string): CpuPort => ({ channel, kind: "profi", name });
const ETHERNET: CpuPort = { channel: 9, kind: "ether", name: "Ethernet" };
const PGU = serial(0, "RS-232 PGU");
const SOCKET_A = serial(1, "socket A");
const SOCKET_B = [serial(2, "socket B"), serial(3, "socket B")];
const SOCKET_B2 = [serial(4, "socket B2"), serial(5, "socket B2")];
const S_NET = [serial(3, "D-sub"), profi(10, "D-sub")];
const PCD1_PORTS = [serial(0, "RS-485"), SOCKET_A];
const M5_PORTS = [PGU, serial(1, "socket A1"), serial(2, "socket A2"), ...S_NET];
const M3_PORTS = [serial(1, "module in slot 0"), serial(2, "RS-485 terminal"), profi(2, "RS-485 terminal")];
const PCD3_PORTS = [PGU, ...M3_PORTS];
const RS422 = serial(3, "RS-422/485");

const PCD1_MANUAL = { current: hivePage("pcd1-series/1205032?page=19"), charts: manualPage("pcd1-series", 21) };
const M5_BLOCKS = hivePage("pcd2-m5-series/1205038?page=18");
const PCD1_RESELLER = reseller("https://www.gbplc.com/2026/04/20/saia-pcd1-series-2/");
const POWER_CPUS = vendor("https://sbc-support.com/en/product-index/pcd3/mxxx-cpus/m6x60-power-cpu");

const PCD1_M1: Family = {
  kind: "cpu",
  system: "PCD2",
  slots: 4,
  maxSlots: 4,
  supply: { v5: 750, vPlus: 100 },
  limits: { ...CLASSIC, textsAndDataBlocks: 5000 },
  memory: { programKb: 140 },
  ports: [PGU, SOCKET_A, ...SOCKET_B],
  sockets: ["A"],
  watchdogAddresses: [],
  mediaMapping: false,
  evidence: { general: RECALLED, ...PCD1_MANUAL, blocks: PCD1_MANUAL.charts },
};
const PCD2_M1 = derive(PCD1_M1, {
  slots: 8,
  maxSlots: 16,
  supply: { v5: 1600, vPlus: 200 },
  limits: CLASSIC,
  memory: { programKb: 640 },
  watchdogAddresses: [255],
  evidence: { slots: manualPage("pcd1-series", 36) },
});
const PCD1_M2: Family = {
  ...PCD1_M1,
  slots: 2,
  maxSlots: 2,
  onboardIo: 18,
  supply: { v5: 500, vPlus: 200 },
  limits: LARGE,
  memory: { programKb: 512, ramKb: 128, filesKb: 8 * MB },
  ports: [...PCD1_PORTS, ETHERNET],
  sockets: ["A", "M1"],
  mediaMapping: true,
  evidence: {
    general: PCD1_RESELLER,
    current: RECALLED,
    ports: RECALLED,
    media: PG5_MANUAL,
    blocks: M5_BLOCKS,
    charts: RECALLED,
  },
};
const PCD2_M5: Family = {
  ...PCD2_M1,
  maxSlots: 64,
  onboardIo: 8,
  supply: { v5: 1400, vPlus: 200 },
  limits: LARGE,
  memory: { programKb: MB },
  ports: M5_PORTS,
  sockets: ["A1", "A2", "M1", "M2"],
  mediaMapping: true,
  evidence: {
    general: RECALLED,
    current: hivePage("pcd2-m5-series/1205038?page=116"),
    slots: hivePage("pcd2-m5-series/1205038?page=24", "ru"),
    memory: manualPage("pcd2-m5-series", 46),
    media: PG5_MANUAL,
    blocks: M5_BLOCKS,
    charts: M5_BLOCKS,
  },
};
const PCD2_M4: Family = {
  ...PCD1_M2,
  slots: 4,
  maxSlots: 4,
  onboardIo: 0,
  supply: { v5: 800, vPlus: 250 },
  watchdogAddresses: [255],
  evidence: { general: RECALLED, current: DOUBTFUL, media: PG5_MANUAL, blocks: M5_BLOCKS },
};
const PCD3_M5: Family = {
  kind: "cpu",
  system: "PCD3",
  slots: 4,
  maxSlots: 64,
  supply: { v5: 600, vPlus: 100 },
  limits: LARGE,
  memory: { programKb: MB },
  ports: [...PCD3_PORTS, ETHERNET],
  sockets: ["M1", "M2"],
  watchdogAddresses: [255],
  mediaMapping: true,
  evidence: { general: RECALLED, current: manualPage("pcd3-series", 49), media: PG5_MANUAL, blocks: M5_BLOCKS },
};
const PCD3_M3 = derive(PCD3_M5, { memory: { programKb: 512 }, ports: [...M3_PORTS, ETHERNET], sockets: [] });
const PCD3_BASIC = derive(PCD3_M3, { maxSlots: 4, memory: { programKb: 128 }, evidence: { memory: DOUBTFUL } });
const PCD3_POWER = derive(PCD3_M5, {
  memory: { programKb: 2 * MB, ramKb: MB, filesKb: 128 * MB, programInFlash: true },
});
const PCD3_M3X60 = derive(PCD3_M3, {
  memory: { programKb: 512, ramKb: 512, filesKb: 128 * MB, programInFlash: true },
  evidence: { memory: DOUBTFUL },
});
const PCD3_COMPACT = derive(PCD3_M3, {
  slots: 0,
  maxSlots: 4,
  onboardIo: 38,
  sockets: ["A"],
  evidence: { current: DOUBTFUL },
});

function derive(family: Family, changes: Changes): Family {
  return { ...family, ...changes, evidence: { ...family.evidence, ...changes.evidence } };
}

function cpu(type: string, description: string, family: Family, changes: Changes = {}): Cpu {
  const pg5Type = PG5_TYPES[type];
  return { type, description, ...derive(family, changes), ...(pg5Type && { pg5Type }) };
}

const PCD1_LARGE_MEMORY = { programKb: MB, ramKb: MB, filesKb: 128 * MB };
const M170: Changes = { maxSlots: 32, memory: { programKb: MB }, ports: [PGU, SOCKET_A, ...SOCKET_B, ...SOCKET_B2] };
const M2220_MANUAL = "pcd1-m2220-c15/1205026";

export const CPUS: readonly Cpu[] = [
  cpu("PCD1.M110", "CPU with RS-485, 17 KB, expandable", PCD1_M1, { ports: [PGU, serial(1, "RS-485")], sockets: [] }),
  ...["M120", "M130"].map((name) => cpu(`PCD1.${name}`, "CPU with sockets A and B, 17 KB, expandable", PCD1_M1)),
  ...["M125", "M135"].map((name) =>
    cpu(`PCD1.${name}`, "CPU with sockets A and B, 128 KB, expandable", PCD1_M1, { memory: {} }),
  ),
  cpu("PCD1.M2020", "CPU with 18 onboard I/O", PCD1_M2, { ports: PCD1_PORTS }),
  cpu("PCD1.M2120", "CPU with 18 onboard I/O and an Ethernet switch", PCD1_M2),
  cpu("PCD1.M2160", "CPU with 18 onboard I/O, an Ethernet switch and more memory", PCD1_M2, {
    memory: PCD1_LARGE_MEMORY,
  }),
  cpu("PCD1.M2110R1", "Room CPU with 24 onboard I/O and Ethernet", PCD1_M2, {
    slots: 1,
    maxSlots: 1,
    onboardIo: 24,
    memory: { programKb: 256, ramKb: 128, filesKb: 8 * MB },
  }),
  cpu("PCD1.M0160E0", "E-Controller with 18 onboard I/O and Ethernet", PCD1_M2, {
    slots: 0,
    maxSlots: 0,
    supply: {},
    memory: PCD1_LARGE_MEMORY,
  }),
  cpu("PCD1.M2220-C15", "E-Line CPU with an Ethernet switch and two RS-485", PCD1_M2, {
    memory: { programKb: 512, ramKb: 128, filesKb: 128 * MB },
    ports: [...PCD1_PORTS, serial(2, "second RS-485"), ETHERNET],
    evidence: {
      general: RECALLED,
      memory: DOUBTFUL,
      ports: DOUBTFUL,
      current: hivePage(`${M2220_MANUAL}?page=25`),
      media: hivePage(`${M2220_MANUAL}?page=32`),
    },
  }),
  cpu("PCD2.M110", "CPU, not expandable; 1100 mA on +5 V before hardware H", PCD2_M1, {
    maxSlots: 8,
    memory: {},
    ports: [PGU, SOCKET_A],
    evidence: { slots: RECALLED },
  }),
  cpu("PCD2.M120", "CPU with sockets A and B; 1100 mA on +5 V before hardware H", PCD2_M1),
  cpu("PCD2.M150", "CPU with sockets A and B", PCD2_M1),
  cpu("PCD2.M170", "CPU with sockets A, B1 and B2", PCD2_M1, {
    ...M170,
    limits: M170_LIMITS,
    watchdogAddresses: [255, 511],
    evidence: { media: DOUBTFUL },
  }),
  cpu("PCD2.M480", "CPU with sockets A, B1 and B2, USB and Profi-S-Net", PCD2_M1, {
    ...M170,
    maxSlots: 64,
    supply: { v5: 2000, vPlus: 200 },
    limits: { ...M170_LIMITS, registers: 16384 },
    ports: [PGU, SOCKET_A, ...SOCKET_B, ...SOCKET_B2, profi(10, "Profi-S-Net")],
    watchdogAddresses: [255, 511, 767, 1023],
    evidence: { media: DOUBTFUL },
  }),
  cpu("PCD2.M5440", "CPU with Profi-S-Net", PCD2_M5),
  cpu("PCD2.M5540", "CPU with Profi-S-Net and an Ethernet switch", PCD2_M5, {
    ports: [...M5_PORTS, ETHERNET],
    evidence: { memory: PG5_MANUAL },
  }),
  cpu("PCD2.M4160", "CPU with an Ethernet switch, not expandable", PCD2_M4),
  cpu("PCD2.M4560", "CPU with an Ethernet switch and Profi-S-Net", PCD2_M4, {
    maxSlots: 64,
    memory: { programKb: 2 * MB, ramKb: MB, filesKb: 128 * MB },
    ports: [...PCD1_PORTS, ...S_NET, ETHERNET],
    evidence: { ports: DOUBTFUL },
  }),
  cpu("PCD3.M3020", "Basic CPU, not expandable", PCD3_BASIC, { ports: M3_PORTS }),
  cpu("PCD3.M3120", "Basic CPU with Ethernet, not expandable", PCD3_BASIC),
  cpu("PCD3.M3230", "Basic CPU", PCD3_M3, { ports: M3_PORTS }),
  cpu("PCD3.M3330", "Basic CPU with Ethernet", PCD3_M3),
  cpu("PCD3.M5340", "CPU with Ethernet and RS-422/485", PCD3_M5, {
    ports: [...PCD3_PORTS, RS422, ETHERNET],
    evidence: { current: PG5_FILE, memory: PG5_FILE, media: PG5_FILE, ports: PG5_FILE },
  }),
  cpu("PCD3.M5440", "CPU with Profi-S-Net", PCD3_M5, { ports: [...PCD3_PORTS, ...S_NET] }),
  cpu("PCD3.M5540", "CPU with Ethernet and Profi-S-Net", PCD3_M5, { ports: [...PCD3_PORTS, ...S_NET, ETHERNET] }),
  cpu("PCD3.M6340", "CPU with Ethernet and CAN", PCD3_M5),
  cpu("PCD3.M6440", "CPU with a Profibus DP master", PCD3_M5, { ports: PCD3_PORTS }),
  cpu("PCD3.M6540", "CPU with Ethernet and a Profibus DP master", PCD3_M5),
  cpu("PCD3.M3160", "Power CPU with Ethernet, not expandable", PCD3_M3X60, {
    maxSlots: 4,
    memory: { ...PCD3_M3X60.memory, ramKb: 128 },
  }),
  cpu("PCD3.M3360", "Power CPU with Ethernet", PCD3_M3X60),
  cpu("PCD3.M5560", "Power CPU with Ethernet and Profi-S-Net", PCD3_POWER, {
    ports: [...PCD3_PORTS, ...S_NET, ETHERNET],
    evidence: { general: POWER_CPUS, ports: RECALLED, charts: RECALLED },
  }),
  cpu("PCD3.M5360", "Power CPU with Ethernet and RS-422/485", PCD3_POWER, {
    ports: [...PCD3_PORTS, RS422, ETHERNET],
    evidence: { slots: POWER_CPUS },
  }),
  cpu("PCD3.M6560", "Power CPU with Ethernet and a Profibus DP master", PCD3_POWER, {
    evidence: { slots: POWER_CPUS },
  }),
  cpu("PCD3.M6860", "Power CPU with two Ethernet interfaces", PCD3_POWER),
  cpu("PCD3.M2030V6", "Compact CPU with 38 onboard I/O", PCD3_COMPACT, { ports: M3_PORTS }),
  cpu("PCD3.M2130V6", "Compact CPU with 38 onboard I/O and Ethernet", PCD3_COMPACT),
];
