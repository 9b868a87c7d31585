import type { FBoxAdjust, FBoxCode, FBoxContext } from "./definition.ts";

// Pieces of IL that several boxes share.

/** The part of a generator's context that does not depend on its box. */
export type Tools = Pick<FBoxContext, "register" | "flag" | "label" | "number" | "constantAt">;

export const INT_MAX: number = 2 ** 31 - 1;

/** How two values can compare. */
export type Relation = "=" | "<>" | "<" | "<=" | ">" | ">=";

/** Leaves `a relation b` in the ACCU. The status flags know only zero and negative, so `>` swaps its operands. */
export function compare(a: string, relation: Relation, b: string, mnemonic: "CMP" | "FCMP" = "CMP"): FBoxCode {
  const [first, second] = relation === ">" || relation === "<=" ? [b, a] : [a, b];
  const status = { "=": "Z", "<>": "Z", "<": "N", ">": "N", ">=": "P", "<=": "P" }[relation];
  return [`${mnemonic} ${first}, ${second}`, `ACC ${status}`, relation === "<>" && "ACC C"];
}

/** Runs `then` if `test` leaves the ACCU high, and `otherwise` if not. */
export function when(box: Tools, test: FBoxCode, then: FBoxCode, otherwise?: FBoxCode): FBoxCode {
  const end = box.label();
  if (otherwise === undefined) return [test, `JR L ${end}`, then, `${end}:`];
  const other = box.label();
  return [test, `JR L ${other}`, then, `JR ${end}`, `${other}:`, otherwise, `${end}:`];
}

/** Leaves the ACCU high for the one call in which `input` has risen. */
export function risingEdge(input: string, memory: string): FBoxCode {
  return [`STH ${input}`, `DYN ${memory}`];
}

export function setBit(bit: string, value: boolean): FBoxCode {
  return [`ACC ${value ? "H" : "L"}`, `OUT ${bit}`];
}

export function copyBit(from: string, to: string): FBoxCode {
  return [`STH ${from}`, `OUT ${to}`];
}

/** Replaces `value` by `bound` if it lies on the `side` of it. */
export function bound(box: Tools, value: string, side: "<" | ">", limit: string, mnemonic = "CMP"): FBoxCode {
  const within = box.label();
  const test = side === "<" ? `${mnemonic} ${value}, ${limit}` : `${mnemonic} ${limit}, ${value}`;
  const load = limit.startsWith("K ") ? `LD ${value}, ${limit.slice(2)}` : `COPY ${limit}, ${value}`;
  return [test, `JR P ${within}`, load, `${within}:`];
}

/** Brings `value` into `min`..`max`. Where they cross, `max` wins. */
export function clamp(box: Tools, value: string, min: string, max: string, mnemonic = "CMP"): FBoxCode {
  return [bound(box, value, "<", min, mnemonic), bound(box, value, ">", max, mnemonic)];
}

/** Leaves the ACCU high if `min` <= `value` <= `max`. */
export function isWithin(box: Tools, value: string, min: string, max: string): FBoxCode {
  return when(box, compare(value, ">=", min), compare(value, "<=", max));
}

/** Loads a timer or counter. These refuse a negative value, so that counts as 0. */
export function loadTimer(box: Tools, timer: string, time: string): FBoxCode {
  if ((box.constantAt(time) ?? -1) >= 0) return `COPY ${time}, ${timer}`;
  const ticks = box.register();
  return [`COPY ${time}, ${ticks}`, bound(box, ticks, "<", "K 0"), `COPY ${ticks}, ${timer}`];
}

/** Reads the millisecond counter into `now`, and the time since `last` into `elapsed`, also across its wrap. */
export function readElapsed(box: Tools, last: string, now: string, elapsed: string): FBoxCode {
  return [
    readMilliseconds(now),
    `SUB ${now}, ${last}, ${elapsed}`,
    `AND ${elapsed}, ${box.number(INT_MAX)}, ${elapsed}`,
  ];
}

export function readMilliseconds(target: string): FBoxCode {
  return `SYSRD K 7000, ${target}`;
}

/** Reads the clock as hhmmss, yymmdd and the weekday, 1 for Monday. */
export function readClock(box: Tools): { code: FBoxCode; time: string; date: string; weekday: string } {
  const time = box.register(2);
  const [date, weekday, week] = [box.register(), box.register(), box.register()];
  const code = [
    `RTIME ${time}`,
    `DIV ${time}+1, ${box.number(1_000_000)}, ${week}, ${date}`,
    `DIV ${week}, K 10, ${time}+1, ${weekday}`,
  ];
  return { code, time, date, weekday };
}

/** `target` = `source` x 10^`exponent`, as a float. */
export function toFloat(source: string, target: string, exponent = 0): FBoxCode {
  return [`COPY ${source}, ${target}`, `IFP ${target}, ${exponent}`];
}

/** Turns the float in `value` into the nearest integer. */
export function roundToInteger(box: Tools, value: string): FBoxCode {
  const half = box.register();
  const isNegative = [`LD ${half}, 0.0`, compare(value, "<", half, "FCMP")];
  return [
    when(box, isNegative, `LD ${half}, -0.5`, `LD ${half}, 0.5`),
    `FADD ${value}, ${half}, ${value}`,
    `FPI ${value}, 0`,
  ];
}

/** An option of real boxes of which we know only that the default is the plain behaviour. */
export function unknownOption(name: string, value: number, min: number, max: number): FBoxAdjust {
  return { name, default: value, min, max, format: "%s", established: [value], summary: "An option of PG5" };
}
