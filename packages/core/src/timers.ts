/** What holds without DEFTC and DEFTB. */
export const DEFAULT_LAST_TIMER = 31;
export const DEFAULT_TIME_BASE_MS = 100;

/** The number that a time such as `T#5S` stands for. A short time does not become none at all. */
export function toTicks(milliseconds: number, unitMs: number): number {
  return Math.max(Math.round(milliseconds / unitMs), Math.sign(milliseconds));
}
