// What the boxes of one S-Bus channel share. They queue for it with tickets, so that each gets its turn: a box draws
// `Next`, and may use the channel when `Turn` has come to its number.
import type { FBoxAdjust, FBoxContext, FBoxInstance } from "../definition.ts";

export const FAMILY = "sfupcomm";
export const MASTER_MACROS = { serial: "_COMSASM4", ether: "_SDK_SASI_ETHER", profi: "_SDK_SASI_PROFI" } as const;
export const STATION_MACRO = "_COMSTN2B";

export const MASTER_STATICS = {
  /** The diagnostic flags and register, and the register that names the partner. */
  Dia: "8F",
  DiaReg: "R",
  Partner: "R",
  /** All that the diagnostic register has shown, and whether a transfer has failed, since the last clearing. */
  Faults: "R",
  Failed: "F",
  /** SASI set the Error flag. */
  Refused: "F",
  Next: "R",
  Turn: "R",
  /** No box has used the turn since the master box last ran. */
  Unused: "F",
  Edge: "F",
} as const;

export const STATION_STATICS = { Open: "F", Busy: "F", Online: "F", Lost: "F", LostAt: "R" } as const;

export type MasterStatics = Readonly<Record<keyof typeof MASTER_STATICS, string>>;
export type StationStatics = Readonly<Record<keyof typeof STATION_STATICS, string>>;

/** Offsets from the first diagnostic flag. */
export const TBSY = 3;
export const NEXE = 7;

export const UNSET = -1;

/** A parameter without a default, since a guess could write to the wrong place. */
export function required(name: string, max: number, summary: string): FBoxAdjust {
  return { name, default: UNSET, min: UNSET, max, summary: `${summary}. It must be set` };
}

/** Rejects the box if one of these parameters is not set. */
export function requireSet(box: Pick<FBoxContext, "reject">, values: Readonly<Record<string, number>>): boolean {
  const missing = Object.keys(values).filter((key) => values[key] === UNSET);
  if (missing.length > 0) box.reject(`set the adjust parameter ${missing.join(" and ")}`);
  return missing.length === 0;
}

export const NODE: FBoxAdjust = {
  ...required("NOD", 65_535, "The partner's IP node or Profibus address; unused on a serial line"),
  formerName: "Node",
};

/** The station boxes that have run so far in a file and watch their station by themselves, by {@link stationKey}. */
export function watchedStations(): Map<string, FBoxInstance> {
  return new Map();
}

export function stationKey(master: FBoxInstance, station: number): string {
  return `${master.statics.Dia} ${station}`;
}

/** The value of the partner register, as an expression. Absent, after an error, if the node is missing. */
export function partnerValue(
  box: Pick<FBoxContext, "reject">,
  master: FBoxInstance,
  node: number,
  station: number | string,
): string | undefined {
  if (master.macro === MASTER_MACROS.serial) return String(station);
  return requireSet(box, { node }) ? `${node << 16}+${station}` : undefined;
}
