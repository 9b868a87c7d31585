import type { FBoxAdjust, FBoxCode, FBoxContext } from "../definition.ts";
import { compare, type Tools, when } from "../snippets.ts";

const PRESET = { never: 0, afterDownload: 1, atEachStart: 2 } as const;

/** When a box that stores a value takes the one in its adjust window. */
export const PRESET_OPTION: FBoxAdjust = {
  name: "opt",
  default: PRESET.afterDownload,
  min: 0,
  max: 2,
  format: "%s",
  summary: "When the preset is loaded: 0 (PG5's default) never, 1 after a download, 2 at each start",
};

/** The start-up code for a variable that has `preset` as its first-time value. */
export function presetAtStart(
  box: Tools & Pick<FBoxContext, "memory">,
  variable: string,
  option: number,
  preset: number,
): FBoxCode {
  if (option === PRESET.atEachStart) return ["ACC H", `LD ${variable}, ${preset}`];
  if (option === PRESET.afterDownload || preset === 0) return false;
  // Another value is the first-time value of the user's own symbol, which stays.
  const hasStarted = box.memory("R");
  const value = box.register();
  const takeBack = [
    `COPY ${variable}, ${value}`,
    when(box, compare(value, "=", box.number(preset)), `LD ${variable}, 0`),
  ];
  return [when(box, compare(hasStarted, "=", "K 0"), takeBack), `LD ${hasStarted}, 1`];
}
