import { checkOptions, PcdError, type PcdSymbol } from "@pcd-sdk/core";
import { requireProgram } from "../files/program-shape.ts";
import type { Program } from "../program.ts";
import { writeCode } from "./code.ts";
import { writeData } from "./data.ts";
import { formatComment } from "./format.ts";
import { type NameLookup, Names } from "./names.ts";

/** Where {@link disassemble} takes names from. A name that IL would not accept is left out. */
export interface DisassembleOptions {
  /** In place of the program's own symbols, such as those of a map file. An empty list gives bare addresses. */
  readonly symbols?: readonly PcdSymbol[];
  /** Asked before the symbols. */
  readonly nameOf?: NameLookup;
}

/**
 * A program as one IL source, which builds to the same code words, texts, DBs and first-time data. A word that IL
 * cannot express stands as `$WORD`, with the reason in a comment.
 */
export function disassemble(program: Program, options?: DisassembleOptions): string {
  checkOptions(options, ["symbols", "nameOf"]);
  requireProgram(program);
  const { symbols = program.symbols, nameOf } = options ?? {};
  if (!Array.isArray(symbols) || !symbols.every((symbol) => typeof symbol === "object" && symbol !== null)) {
    throw new PcdError("core/invalid-argument", "The option symbols must be an array of symbols");
  }
  if (nameOf !== undefined && typeof nameOf !== "function") {
    throw new PcdError("core/invalid-argument", "The option nameOf must be a function");
  }
  const names = new Names(symbols, nameOf);
  const code = writeCode(program.code, names);
  const data = writeData(program, names);
  const remarks = [`Disassembly of ${program.name}`, ...(program.omissions ?? [])];
  const heading = [...remarks.map(formatComment), "$VERBATIM"];
  const paragraphs = [heading, names.declarations(), code, ...data].map((lines) => lines.join("\n").replace(/^\n/, ""));
  return `${paragraphs.filter(Boolean).join("\n\n")}\n`;
}
