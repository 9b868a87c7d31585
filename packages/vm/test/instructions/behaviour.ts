/**
 * Values by reference. Beside addresses there are `R 10 ffp` and the other formats, `F 10..` for a range, `DB n`,
 * `TEXT n`, `accu`, `index`, `flags` (those of ZPNE that are set), `fault`, `status`, `clock` and `display`,
 * and for port 1 `fed`, `sent`, `cts` and `dtr`.
 */
export type Values = Record<string, unknown>;

/**
 * What an instruction does. `code` is the body of COB 0, in the notation of `build`. A `*` after a type marks an operand
 * that the X form indexes, so that the same behaviour tests that form too.
 */
export interface Behaviour {
  code: string;
  given?: Values;
  expected: Values;
  /** Further blocks, and the definitions of texts and DBs. */
  blocks?: string;
  data?: string;
  /** Default one cycle. */
  ms?: number;
  /** The values in station 5, which is then on a serial line with the PCD. */
  partner?: { given: Values; expected: Values };
}

export type Behaviours = Record<string, Behaviour[]>;

export const does = (code: string, given: Values, expected: Values, more: Partial<Behaviour> = {}): Behaviour => ({
  code,
  given,
  expected,
  ...more,
});

export const INT_MAX = 2 ** 31 - 1;
export const INT_MIN = -(2 ** 31);
export const bits = (text: string) => [...text.replaceAll(" ", "")].map((digit) => digit === "1");
