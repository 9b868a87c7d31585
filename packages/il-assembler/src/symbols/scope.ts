import { type BlockType, symbolKey } from "@pcd-sdk/core";
import { groupPrefixes } from "@pcd-sdk/core/internal";

/** A block, a step or a segment: the code within which labels are seen and jumps must stay. */
export interface Routine {
  /** For messages: `PB 3`, `$INIT`. */
  readonly name: string;
  /** Undefined for a segment. */
  readonly type: BlockType | undefined;
  /** The block within which it is written. */
  readonly outer: Routine | undefined;
  /** The index of its section, and its first line there. */
  readonly section: number;
  readonly start: number;
  /** Its number of program lines so far. */
  length: number;
}

/** What decides the meaning of the names in a line. */
export interface Scope {
  /** The open groups as they start a name: `Hall.Pump1.`, or nothing. */
  readonly prefix: string;
  /** The prefixes under which a name is looked for, as keys, from the innermost group to the root. */
  readonly searched: readonly string[];
  readonly routine: Routine | undefined;
}

export const FILE_SCOPE: Scope = { prefix: "", searched: [""], routine: undefined };

/** The same scope with other groups open. */
export function withPrefix(scope: Scope, prefix: string): Scope {
  return { prefix, searched: groupPrefixes(symbolKey(prefix)), routine: scope.routine };
}

const MACRO_LOCAL = "__mac__";

/** What a macro's own label or symbol is called in one call of it. */
export function macroLocalName(call: number, name: string): string {
  return `${MACRO_LOCAL}${call}.${name}`;
}

/** The number of the call, if the name is a macro's own. */
export function macroCallOf(name: string): string | undefined {
  return name.startsWith(MACRO_LOCAL) ? /^__mac__(\d+)\./.exec(name)?.[1] : undefined;
}

/** A text with the names of macros' own symbols as the user wrote them. */
export function asWritten(text: string): string {
  return text.includes(MACRO_LOCAL) ? text.replace(/__mac__\d+\./g, "") : text;
}
