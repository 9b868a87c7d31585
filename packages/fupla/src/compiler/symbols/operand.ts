import { symbolKey } from "@pcd-sdk/core";
import { ADDRESS_COUNTS, spaceOf } from "@pcd-sdk/core/internal";
import { findInstruction } from "@pcd-sdk/isa";
import type { WireType } from "../../model/box.ts";

/** The largest constant that an instruction takes as K. */
export const MAX_K: number = ADDRESS_COUNTS.K - 1;

/** What a symbol of a page stands for. */
export interface Operand {
  /** As IL writes it. For a constant, as LD takes it. */
  readonly text: string;
  /** `K` for any constant. Absent for an external symbol of unknown type. */
  readonly type: string | undefined;
  /** Present for what is known to be a float. */
  readonly format?: "float" | "ieee" | "double" | undefined;
  /** The value or address, where it is known. */
  readonly value?: number | undefined;
  readonly count?: number | undefined;
  /** The linker gives it an address that nothing else has. */
  readonly isDynamic?: boolean;
  readonly isParameter?: boolean;
  /** The compiler has not seen its definition. */
  readonly isOpaque?: boolean | undefined;
}

const READABLE: Readonly<Record<WireType, readonly string[]>> = {
  binary: ["I", "O", "F", "T", "C", "K"],
  integer: ["R", "T", "C", "K"],
  float: ["R", "K"],
};

/** A name as IL must write it. A dot keeps one like `Copy` or `B` apart from the mnemonic or the field of MOV. */
export function spellName(name: string): string {
  return name.length === 1 || findInstruction(name) ? `.${name}` : name;
}

/** A name without the dot that starts it from the root. */
export function fromRoot(name: string): string {
  return name.replace(/^\./, "");
}

/** The type of a wire that joins only connectors. */
export function naturalWireType({ type = "R", format }: Operand): WireType {
  if (["I", "O", "F"].includes(type)) return "binary";
  return format === "float" ? "float" : "integer";
}

/** Whether a connector with this operand can be on a wire of this type. */
export function fitsWire(operand: Operand, wire: WireType, direction: "read" | "write"): boolean {
  const { type, format, value } = operand;
  if (type === undefined) return true;
  if (!READABLE[wire].includes(type)) return false;
  if (wire === "float") return format === undefined || format === "float";
  if (wire === "integer") return format !== "float";
  if (type === "K") return format === undefined && (value === undefined || value === 0 || value === 1);
  return direction === "read" || (type !== "T" && type !== "C");
}

export function describeOperand({ text, type, format }: Operand): string {
  if (type === "K") return `the ${format ? "float " : ""}constant ${text}`;
  if (type === undefined || text.startsWith(`${type} `)) return text;
  return `${text} (${type}${format ? ` ${format.toUpperCase()}` : ""})`;
}

/** Whether writing one could change the other. */
export function mayOverlap(a: Operand, b: Operand): boolean {
  if (a.type !== undefined && b.type !== undefined && spaceOf(a.type) !== spaceOf(b.type)) return false;
  if (a.value !== undefined && b.value !== undefined) return a.value === b.value;
  const isPlaced = (operand: Operand): boolean => operand.isDynamic === true || operand.value !== undefined;
  return isPlaced(a) && isPlaced(b) ? symbolKey(a.text) === symbolKey(b.text) : true;
}
