import type { Resolved } from "../symbols/resolver.ts";

/** The value of each fix-up of a module, or undefined where it has none. */
export type FixupValues = readonly (Resolved | undefined)[];

interface Entry<Result> {
  /** Only types and numbers, so that an entry keeps no earlier link alive. */
  readonly types: readonly Resolved["type"][];
  readonly numbers: readonly (number | undefined)[];
  readonly result: Result;
}

/**
 * Remembers what was last made of some code and the values of its fix-ups. After an edit, most modules and their
 * values are as they were, so a rebuild neither decodes nor patches them. An entry lives as long as its code.
 */
export class Memo<Code extends object, Result> {
  readonly #entries = new WeakMap<Code, Entry<Result>>();

  /** `make` must depend on nothing but `code` and the types and numbers of `values`. */
  get(code: Code, values: FixupValues, make: () => Result): Result {
    const last = this.#entries.get(code);
    if (last && values.every((value, at) => value?.value === last.numbers[at] && value?.type === last.types[at])) {
      return last.result;
    }
    const result = make();
    const types = values.map((value) => value?.type);
    this.#entries.set(code, { types, numbers: values.map((value) => value?.value), result });
    return result;
  }
}
