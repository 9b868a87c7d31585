/** What a figure rests on. */
export interface Evidence {
  /** From strong to weak: a file that PG5 wrote, the PG5 manual, a vendor's page, a reseller's page, memory. */
  readonly basis: "pg5-file" | "pg5-manual" | "vendor" | "reseller" | "recalled" | "user";
  /** The URL of the page. */
  readonly source?: string;
  readonly doubtful?: boolean;
}

/** The groups of figures that can have evidence of their own. */
export type EvidenceTopic = "current" | "slots" | "memory" | "media" | "blocks" | "charts" | "ports" | "ranges";

/** `general` covers every figure that no other topic does. */
export type EntryEvidence = { readonly general: Evidence } & { readonly [Topic in EvidenceTopic]?: Evidence };

/** Maximum currents in mA on the two internal buses. An absent figure is unknown, not zero. */
export interface Currents {
  readonly v5?: number;
  readonly vPlus?: number;
}

/** The mechanical system of I/O slots. PCD1 takes PCD2 modules. */
export type SlotSystem = "PCD2" | "PCD3";

/** What every entry of the catalogue has. */
export interface EntryBase {
  /** The order code, such as `PCD3.E110`. */
  readonly type: string;
  readonly description: string;
  readonly evidence: EntryEvidence;
}

/** How many of each a CPU has; numbers start at 0. */
export interface CpuLimits {
  readonly flags: number;
  readonly registers: number;
  /** Timers and counters share their numbers. */
  readonly timersAndCounters: number;
  /** Texts and DBs share their numbers. */
  readonly textsAndDataBlocks: number;
  readonly cobs: number;
  readonly pbs: number;
  readonly fbs: number;
  readonly sbs: number;
  /** Steps, and as many transitions. */
  readonly steps: number;
}

/** Sizes in KB. An absent figure is unknown. */
export interface CpuMemory {
  /** For code and texts, in the largest version. */
  readonly programKb?: number;
  /** For RAM texts and DBs, where they have a memory of their own. */
  readonly ramKb?: number;
  readonly filesKb?: number;
  /** The program and the ROM texts and DBs cannot be written at run time. */
  readonly programInFlash?: boolean;
}

/** A communication channel of a CPU. */
export interface CpuPort {
  readonly channel: number;
  readonly kind: "serial" | "profi" | "ether";
  readonly name: string;
}

/** A controller. */
export interface Cpu extends EntryBase {
  readonly kind: "cpu";
  readonly system: SlotSystem;
  /** I/O slots in the base unit. */
  readonly slots: number;
  /** I/O slots in the largest system. */
  readonly maxSlots: number;
  /** Inputs and outputs in the base unit itself. */
  readonly onboardIo?: number;
  readonly supply: Currents;
  readonly limits: CpuLimits;
  readonly memory: CpuMemory;
  readonly ports: readonly CpuPort[];
  /** Places for PCD7 cards: `A`, `A1` and `A2` take interfaces, `M1` and `M2` memory. */
  readonly sockets: readonly string[];
  /** The outputs that drive the watchdog relay. */
  readonly watchdogAddresses: readonly number[];
  readonly mediaMapping: boolean;
  /** `PcdType` in PG5's files, where it is known. */
  readonly pg5Type?: number;
}

/** An expansion holder. */
export interface Holder extends EntryBase {
  readonly kind: "holder";
  readonly system: SlotSystem;
  readonly slots: number;
  /** Absent on a passive holder, which the unit before it feeds. */
  readonly supply?: Currents;
  /** No holder can follow it. */
  readonly endsChain?: boolean;
}

/** The head of a remote I/O station. */
export interface Rio extends EntryBase {
  readonly kind: "rio";
  readonly system: SlotSystem;
  readonly slots: number;
  readonly maxSlots: number;
  readonly supply: Currents;
  readonly network: "profi" | "ether";
}

/** A measuring or output range. */
export interface AnalogueRange {
  /** Such as `0..10V` or `Pt1000`. */
  readonly name: string;
  readonly unit: "V" | "mA" | "°C" | "ohm";
  /** The ends of the range, in `unit`. Absent where they are not known. */
  readonly span?: readonly [number, number];
  /** The converter's values at those ends. Absent where the relation is not linear or not known. */
  readonly raw?: readonly [number, number];
}

/** The analogue inputs, or the analogue outputs, of a module. */
export interface AnalogueChannels {
  readonly count: number;
  readonly bits: number;
  /** The first is the default. */
  readonly ranges: readonly AnalogueRange[];
}

/** What a module is for. */
export type ModuleKind = "digital" | "analogue" | "counting" | "communication" | "memory";

/** A module for an I/O slot, or a card for a socket. */
export interface Module extends EntryBase {
  readonly kind: ModuleKind;
  /** `socket` is for PCD7 cards. */
  readonly system: SlotSystem | "socket";
  readonly draw: Currents;
  /** Offsets from the base address of the digital inputs. An offset that can be either is in both lists. */
  readonly inputs?: readonly number[];
  readonly outputs?: readonly number[];
  readonly analogueInputs?: AnalogueChannels;
  readonly analogueOutputs?: AnalogueChannels;
  /** The slots that it covers, if more than one. */
  readonly width?: number;
  /** The only slots in which it works. */
  readonly onlySlots?: readonly number[];
  readonly notInRio?: boolean;
  /** The vendor allows it at the watchdog's address, though it is not digital. */
  readonly watchdogSafe?: boolean;
  /** It takes a PCD7 interface card as its second port. */
  readonly takesCard?: boolean;
}

/** Anything in the catalogue. */
export type CatalogEntry = Cpu | Holder | Rio | Module;
