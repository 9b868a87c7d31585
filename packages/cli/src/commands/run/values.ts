import { createSymbolLookup, type Reference, resolveSelection, type Value } from "@pcd-sdk/core";
import type { VirtualPcd } from "@pcd-sdk/vm";
import { assignValues } from "../../assignment.ts";
import { nameOf } from "../sbus/values.ts";

/** Carries out a `--set`. An array stands for its first element. */
export async function setValues(plc: VirtualPcd, assignment: string): Promise<void> {
  const { timerSettingsOf } = await import("@pcd-sdk/isa");
  const expand = (reference: string) => [resolveSelection(reference, createSymbolLookup(plc.program.symbols))].flat();
  for (const [tag, value] of assignValues(assignment, expand, timerSettingsOf(plc.program).unitMs)) {
    plc.write(tag as Reference, value as Value);
  }
}

/** The values of a `--show`. Each is read, so that a mistyped name fails now rather than after a long run. */
export function listShown(plc: VirtualPcd, reference: string): string[] {
  const selection = resolveSelection(reference, createSymbolLookup(plc.program.symbols));
  const names = Array.isArray(selection) ? selection.map(nameOf) : [reference];
  for (const name of names) plc.read(name);
  return names;
}
