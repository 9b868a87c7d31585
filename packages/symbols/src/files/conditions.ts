import type { DirectiveSyntax } from "../syntax.ts";

/** Whether `$IF`, `$IFDEF` or another directive of that family holds. Undefined if that cannot be told. */
export type TestCondition = (name: string, argument: string) => boolean | undefined;

interface Level {
  readonly line: number;
  isActive: boolean;
  /** No later branch is taken. */
  isDecided: boolean;
}

/** Follows the `$IF` family and `$SKIP` through a symbol file. */
export class Conditions {
  readonly #levels: Level[] = [];
  readonly #test: TestCondition;

  constructor(test: TestCondition) {
    this.#test = test;
  }

  get isActive(): boolean {
    return this.#levels.at(-1)?.isActive ?? true;
  }

  /** The line of a directive that is still open. */
  get openLine(): number | undefined {
    return this.#levels.at(-1)?.line;
  }

  static handles({ name }: DirectiveSyntax): boolean {
    return /^(IF|ELSE|ENDIF$|(END)?SKIP$)/.test(name);
  }

  /** Returns what is wrong with the directive, if anything. */
  follow({ name, argument }: DirectiveSyntax, line: number): string | undefined {
    if (name === "SKIP" || name.startsWith("IF"))
      this.#levels.push({ line, isActive: false, isDecided: !this.isActive });
    const level = this.#levels.at(-1);
    if (!level) return `$${name} has no $IF before it`;
    if (name.startsWith("END")) this.#levels.pop();
    if (name.startsWith("END") || name === "SKIP") return undefined;
    const holds = !level.isDecided && (name === "ELSE" || this.#test(name.replace(/^ELSE/, ""), argument));
    level.isActive = holds === true;
    level.isDecided ||= holds !== false;
    return holds === undefined ? `$${name} ${argument} cannot be decided from this file alone` : undefined;
  }
}
