import type { OperandInfo, OperandType } from "@pcd-sdk/isa";
import { Finding } from "../reporter.ts";
import type { Place } from "../source/line.ts";
import { lineValue, namedValue, type Value } from "../symbols/value.ts";
import type { Statement } from "./layout.ts";

const ADDRESS_SPACES: Readonly<Partial<Record<OperandType, string>>> = {
  I: "I/O",
  O: "I/O",
  F: "F",
  R: "R",
  T: "T/C",
  C: "T/C",
  TEXT: "TEXT/DB",
  DB: "TEXT/DB",
};

/**
 * The value as its place in an instruction takes it, after the checks that need more than the instruction table. A
 * verbatim module is a copy of some program, and is not held to the rules of its blocks.
 */
export function fitOperand(
  value: Value,
  slot: OperandInfo,
  statement: Statement,
  place: Place,
  isVerbatim: boolean,
): Value {
  if (value.text !== undefined)
    throw new Finding("isa/operand-type", "A string cannot be an operand: define a TEXT", place);
  if (value.float !== undefined && (slot.kind !== "value32" || statement.info?.opens)) {
    throw new Finding(
      "isa/operand-type",
      `${statement.info?.mnemonic} takes no float: load it into a register with LD`,
      place,
    );
  }
  if (isVerbatim) {
    if (slot.kind === "value32" && typeof value.link === "number") return { ...value, link: value.link >>> 0 };
  } else if (value.type === "parameter" && statement.routine.type !== "FB") {
    throw new Finding(
      "il/parameter-outside-fb",
      `Only an FB has parameters, and this is ${statement.routine.name}`,
      place,
    );
  }
  return slot.jump ? fitJump(value, slot.jump === "relative", statement, place, isVerbatim) : value;
}

/** `F Level` must not turn a register into the flag of the same number. An indirect operand does name a register. */
export function checkPrefix(prefixed: Value, symbol: Value, slot: OperandInfo, place: Place): void {
  const written = ADDRESS_SPACES[prefixed.type ?? "number"];
  const declared = ADDRESS_SPACES[symbol.type ?? "number"];
  if (!written || !declared || written === declared || slot.kind === "indirect" || slot.kind === "value32") return;
  throw new Finding("isa/operand-type", `The symbol is of the type ${symbol.type}, not ${prefixed.type}`, place);
}

/** For the target of a float or a negative number: timers and counters hold whole numbers from 0. */
export function refuseCounter(target: Value, place: Place): void {
  if (target.type !== "T" && target.type !== "C") return;
  const message = `A ${target.type === "T" ? "timer" : "counter"} takes a whole number from 0 to 2147483647`;
  throw new Finding("isa/operand-range", message, place);
}

/** `LD R 0` / `R 1` looks like a copy. A symbol or a macro's argument in that place is a common way to get a pointer. */
export function findAddressAsValue({ type }: Value): string | undefined {
  const holdsValue = type === "R" || type === "T" || type === "C";
  return holdsValue ? `LD loads the address of this ${type}, not what it holds: use COPY for that` : undefined;
}

/** LD copies bits, so a float constant must be written in the format that its register is declared with. */
export function findFormatMismatch(target: Value, loaded: Value): string | undefined {
  if (!target.format || !loaded.float) return undefined;
  if (target.format === loaded.format) return undefined;
  if (target.format === "double") return "The register holds a double: load its halves with @DFPHI and @DFPLO";
  if (target.format === "ffp") return "The register holds an FFP float, but the constant is IEEE";
  return target.format === "ieee"
    ? `The register holds an IEEE float, but the constant is FFP: write @IEEE(${loaded.float})`
    : undefined;
}

function fitJump(
  value: Value,
  isRelative: boolean,
  { routine, offset }: Statement,
  place: Place,
  isVerbatim: boolean,
): Value {
  const { link } = value;
  if (value.routine && value.routine !== routine) {
    throw new Finding("il/jump-out-of-block", `The jump leaves ${routine.name} for ${value.routine.name}`, place);
  }
  const from = offset - routine.start;
  const written = typeof link === "number" ? link : link.kind === "label" ? link.offset : undefined;
  if (written === undefined || (value.type !== "number" && value.type !== "K")) return value;
  const target = isRelative && !value.routine ? from + written : written;
  // A segment is followed by more code of its block, so a jump may go to its very end.
  const last = routine.type ? routine.length - 1 : routine.length;
  const isPlaced = isRelative || routine.type !== undefined;
  if (!isVerbatim && isPlaced && (target < 0 || target > last)) {
    throw new Finding(
      "il/jump-out-of-block",
      `The jump goes to line ${target} of ${routine.name}, which has the lines 0..${last}`,
      place,
    );
  }
  if (isRelative) return namedValue(target - from, "number", value.symbol);
  // The linker puts code before the first instruction of XOB 16, so a number has to move as a label does.
  const mayMove = routine.type === "XOB" && !isVerbatim && typeof link === "number" && target > 0;
  return mayMove ? { ...lineValue(routine, routine.start + target), symbol: value.symbol } : value;
}
