import type { Tag, Value } from "@pcd-sdk/core";
import type { Action, ProgramMatch, StationState } from "./protocol.ts";

/** One look at a PCD. */
export interface Reading {
  readonly station: StationState;
  /** Undefined for a tag that the station refuses. */
  readonly values: readonly (Value | undefined)[];
  /** The active steps and transitions of the chart that was asked for. */
  readonly active: readonly string[];
}

/** The PCD behind a live page. */
export interface Target {
  readonly description: string;
  /** It runs in this process, so its inputs can be set and its charts seen. */
  readonly isVirtual: boolean;
  readonly actions: Readonly<Partial<Record<Action, () => void | Promise<void>>>>;
  read(tags: readonly Tag[], chart?: string): Reading | Promise<Reading>;
  matchProgram(): ProgramMatch | Promise<ProgramMatch>;
  write(tag: Tag, value: Value): void | Promise<void>;
  setSpeed?(speed: number): void;
}

/** Whether two sets of program information stand for the same code. */
export function isSameProgram(
  expected: Readonly<Record<string, string | undefined>>,
  found: Readonly<Record<string, string | undefined>> = {},
): boolean {
  return ["ProgramID", "ProgramCRC"].every((row) => expected[row] !== undefined && expected[row] === found[row]);
}
