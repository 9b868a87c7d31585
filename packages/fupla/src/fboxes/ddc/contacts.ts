import type { FBoxAdjust, FBoxCode, FBoxContext } from "../definition.ts";
import { copyBit, isWithin, setBit, type Tools, when } from "../snippets.ts";
import { ACKNOWLEDGE, choice, variable } from "./suite.ts";

// How the suite's boxes read an alarm contact, store its alarm, and keep quiet while its supply is missing.

const LAST_BIT = 8191;

/** The supplies that a box can depend on. The fuse box has a flag for each, in this order, high while it is missing. */
export const SUPPLIES = ["none", "any", "ac230", "ac24", "dc24", "phases", "main"] as const;

/** The description of a box that takes {@link supply}. */
export const SUPPLIED = { references: ["_DDC_ALFUSE250", "_DDC_ALGENERAL20"], optionalReference: true } as const;

export const inputAddress = (name: string): FBoxAdjust =>
  variable(name, -1, "The address of an input to read in place of the pin; -1 for the pin", { min: -1, max: 1023 });
export const normalLevel = (name: string, value: number): FBoxAdjust =>
  variable(name, value, "The level of the contact when all is well", choice(0, 1));
export const storesAlarm = (name: string): FBoxAdjust =>
  variable(name, 0, "1 keeps the alarm until it is acknowledged", choice(0, 1));
export const supply = (value: number): FBoxAdjust =>
  variable(
    "SpgGrp",
    value,
    "No alarm while this supply of the fuse box is missing: 0 none, 1 any, 2 230 V AC, 3 24 V AC, 4 24 V DC, 5 phases, 6 main fuse",
    choice(0, 6),
  );

/** The parameter that places a box's alarms in the alarm list. Only boxes of generation 2.5 take -1. */
export function alarmNumber(lowest: 0 | -1): FBoxAdjust {
  const automatic = lowest < 0 ? ", -1 for the next after the alarm header" : "";
  const summary = `The number of its first alarm in the alarm list; 0 for none${automatic}`;
  return { name: "AlmIndex", default: lowest, min: lowest, max: 4000, assumed: true, summary };
}

/** Runs `code` with `index` in the index register, and puts the register back. */
function withIndex(box: Tools, index: string, code: FBoxCode): FBoxCode {
  const saved = box.register();
  return [`STI ${saved}`, `SEI ${index}`, code, `RSI ${saved}`];
}

/** Runs `code`, which adds the index register to an I/O operand, if `address` is that of an input or output. */
export function atAddress(box: Tools, address: string, code: FBoxCode): FBoxCode {
  return when(box, isWithin(box, address, "K 0", `K ${LAST_BIT}`), withIndex(box, address, code));
}

/** Copies the pin to the flag `level`, or the input at `address` unless that is -1. */
export function readContact(box: Tools, pin: string, address: string, level: string): FBoxCode {
  return [copyBit(pin, level), atAddress(box, address, ["STHX I 0", `OUT ${level}`])];
}

/** Leaves the ACCU high while the contact is not at its normal level, or its alarm is stored and not acknowledged. */
export function isAlarm(level: string, normal: string, stores: string, alarm: string): FBoxCode {
  return `
    STH ${alarm}
    ANH ${stores}
    ANL ${ACKNOWLEDGE}
    ORH ${level}
    ANL ${normal}
    ORL ${level}
    ANH ${normal}`;
}

type Dependent = Tools & Pick<FBoxContext, "reference" | "warn"> & { readonly adjust: { readonly supply: number } };

/** Sets the flag `missing` while the supply with the number in `group` is missing at the fuse box referred to. */
export function readSupply(box: Dependent, group: string, missing: string): FBoxCode {
  const flags = box.reference?.statics.sFlag;
  if (flags === undefined && box.adjust.supply !== 0) box.warn("it refers to no fuse box, so no alarm is suppressed");
  const isSupply = isWithin(box, group, "K 1", `K ${SUPPLIES.length - 1}`);
  return [
    setBit(missing, false),
    flags !== undefined && when(box, isSupply, withIndex(box, group, [`STHX ${flags}`, `OUT ${missing}`])),
  ];
}
