import type { FBoxAdjust, FBoxCode, FBoxContext, FBoxShared } from "../definition.ts";
import { copyBit, type Tools, when } from "../snippets.ts";

// What all boxes of the DDC Suite have in common.

/** The families, as page files name them. The suite has two generations. */
export const SETPOINTS = { family: "DDC Sollwerte", version: 200000, evidence: "compared" } as const;
export const ALARMS = { family: "DDC Stoerungen", version: 200000, evidence: "compared" } as const;
export const ANALOGUE = { family: "DDC Analogwerte", version: 200000, evidence: "compared" } as const;
export const ALARMS_25 = { family: "DDC25_FAM_ALARM", version: 205001, evidence: "compared" } as const;
export const INIT_25 = { family: "DDC25_FAM_INIT", version: 205001, evidence: "compared" } as const;

export const ACKNOWLEDGE = "A.DDCSuite.Init.AckAlarm";
export const CLEAR_MAINTENANCE = "A.DDCSuite.Init.ClrMaint";
export const OUTDOOR_TEMPERATURE = "A.DDCSuite.Init.OutdoorTemp";
export const WATCHDOG_LEVEL = "__ddcWatchdog";
export const DRIVES_WATCHDOG = "__ddcDrivesWatchdog";

const SUITE: FBoxShared = {
  name: "ddcSuite",
  symbols: {
    [ACKNOWLEDGE]: "F := 0",
    [CLEAR_MAINTENANCE]: "F := 0",
    [OUTDOOR_TEMPERATURE]: "R := 0",
    [WATCHDOG_LEVEL]: "F := 0",
    [DRIVES_WATCHDOG]: "F := 0",
  },
};

export const BACNET: FBoxAdjust = {
  name: "BACnet",
  default: 0,
  min: 0,
  format: "%s",
  summary: "Which BACnet objects PG5 makes. We make none, and warn once for each file",
};

/** The rows that only describe BACnet objects and the texts of alarms, which are not part of a program. */
export const DESCRIPTIONS: readonly RegExp[] = [/^O\d(?!P\d)/, /^g[A-Z]/, /^txt/, /^Descript$/];

type SuiteContext = Tools & Pick<FBoxContext, "share" | "perFile" | "warn"> & { readonly adjust: object };

const createNotices = (): { bacnet: boolean } => ({ bacnet: false });

/** The code of a box of the suite. Each ends by putting the level of the library box on the watchdog output again. */
export function inSuite(box: SuiteContext, ...code: FBoxCode[]): FBoxCode {
  box.share(SUITE);
  const notices = box.perFile(createNotices);
  if ("bacnet" in box.adjust && box.adjust.bacnet !== 0 && !notices.bacnet) {
    notices.bacnet = true;
    box.warn("no BACnet objects are made for this box or others in the file. The boxes work without them");
  }
  return [code, when(box, `STH ${DRIVES_WATCHDOG}`, copyBit(WATCHDOG_LEVEL, "O 255"))];
}

/** A parameter that has a register or flag of its own, so that a SCADA system can change it. */
export function variable(name: string, value: number, summary: string, more: Partial<FBoxAdjust> = {}): FBoxAdjust {
  return { name, index: 0, default: value, summary, ...more };
}

export const choice = (min: number, max: number): Partial<FBoxAdjust> => ({ min, max, format: "%s" });
export const TENTHS = { format: "%1p" } as const;

/** Runs `code` with `index` in the index register, and puts the register back. */
export function withIndex(box: Tools, index: string, code: FBoxCode): FBoxCode {
  const saved = box.register();
  return [`STI ${saved}`, `SEI ${index}`, code, `RSI ${saved}`];
}
