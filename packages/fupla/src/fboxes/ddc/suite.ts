import type { FBoxAdjust, FBoxCode, FBoxContext, FBoxDescription, FBoxShared } from "../definition.ts";
import { type Client, onReset, SERVICES, SIGNALS } from "../heavac/services.ts";
import { when } from "../snippets.ts";

// What all boxes of the DDC Suite have in common.

/** The families, as page files name them. The suite has two generations, 2.0 and 2.5. */
export const FAMILY = {
  init: { family: "DDC Initialisierung", version: 200000, evidence: "compared" },
  setpoints: { family: "DDC Sollwerte", version: 200000, evidence: "compared" },
  analogue: { family: "DDC Analogwerte", version: 200000, evidence: "compared" },
  alarms: { family: "DDC Stoerungen", version: 200000, evidence: "compared" },
  init25: { family: "DDC25_FAM_INIT", version: 205001, evidence: "compared" },
  setpoints25: { family: "DDC25_FAM_SETPT", version: 205001, evidence: "compared" },
  analogue25: { family: "DDC25_FAM_ANALOG", version: 205002, evidence: "compared" },
  alarms25: { family: "DDC25_FAM_ALARM", version: 205001, evidence: "compared" },
} as const;

/** What tells a box from its twin in the other generation. */
export type Identity = Required<Pick<FBoxDescription, "family" | "version" | "evidence" | "macro" | "title" | "face">>;

export const ACKNOWLEDGE = "A.DDCSuite.Init.AckAlarm";
export const CLEAR_MAINTENANCE = "A.DDCSuite.Init.ClrMaint";
export const OUTDOOR_TEMPERATURE = "A.DDCSuite.Init.OutdoorTemp";
export const WATCHDOG_LEVEL = "_shmsr.system.WatchDog";

const SHARED: FBoxShared = {
  name: "ddcSignals",
  symbols: { [ACKNOWLEDGE]: "F := 0", [CLEAR_MAINTENANCE]: "F := 0", [OUTDOOR_TEMPERATURE]: "R := 0" },
};

/** Only the library box provides it. Without that box, none touches the watchdog output. */
export const WATCHDOG: FBoxShared = { name: "ddcWatchdog", symbols: { [WATCHDOG_LEVEL]: "F := 0" } };

export const BACNET: FBoxAdjust = {
  name: "BACnet",
  default: 0,
  min: 0,
  format: "%s",
  summary: "Which BACnet objects PG5 makes. We make none, and warn once for each file",
};

/** The rows that only describe BACnet objects and the texts of alarms, which are not part of a program. */
export const DESCRIPTIONS: readonly RegExp[] = [/^O\d/, /^g[A-Z]/, /^txt/, /^Descript$/];

type Member = Client & Pick<FBoxContext, "share" | "perFile" | "warn"> & { readonly adjust: object };

const createNotices = (): { bacnet: boolean } => ({ bacnet: false });

/** The whole code of a box of the suite, around its own. A reset of HEAVAC gives it the values of the page again. */
export function inSuite(box: Member, ...code: FBoxCode[]): FBoxCode {
  box.share(SHARED);
  const notices = box.perFile(createNotices);
  if ("bacnet" in box.adjust && box.adjust.bacnet !== 0 && !notices.bacnet) {
    notices.bacnet = true;
    box.warn("no BACnet objects are made for this box or others in the file. The boxes work without them");
  }
  // With OUT, the linker would warn of an output that is written twice.
  return [onReset(box), code, box.finds(WATCHDOG) && [`STH ${WATCHDOG_LEVEL}`, "SET O 255", "ACC C", "RES O 255"]];
}

/** Runs `code` at a reset of HEAVAC. */
export function atReset(box: Client, code: FBoxCode): FBoxCode {
  return box.finds(SERVICES) && when(box, `STH ${SIGNALS.reset}`, code);
}

/** A parameter that has a register or flag of its own, so that a SCADA system can change it. */
export function variable(name: string, value: number, summary: string, more: Partial<FBoxAdjust> = {}): FBoxAdjust {
  return { name, index: 0, default: value, summary, ...more };
}

export const choice = (min: number, max: number): Partial<FBoxAdjust> => ({ min, max, format: "%s" });
export const TENTHS = { format: "%1p" } as const;

/** Static variables of one type, by their names. */
export function variables<Name extends string, Type extends "F" | "R">(
  type: Type,
  names: readonly Name[],
): NoInfer<Record<Name, Type>> {
  return Object.fromEntries(names.map((name) => [name, type])) as Record<Name, Type>;
}
