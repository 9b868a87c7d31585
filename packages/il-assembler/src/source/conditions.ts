import type { DirectiveSyntax } from "@pcd-sdk/symbols/syntax";
import { Finding, type Reporter } from "../reporter.ts";
import type { Place, Source, SourceLine } from "./line.ts";

/** Decides a condition. `test` is what follows IF in the directive's name: nothing, `DEF`, `NB` and so on. */
export type ConditionTest = (test: string, directive: DirectiveSyntax, line: SourceLine) => boolean;

interface OpenCondition {
  readonly place: Place;
  /** `waiting` until a branch is taken, and `done` after it or where the whole construct is left out. */
  state: "taking" | "waiting" | "done";
  hasElse: boolean;
}

/** Keeps track of `$IF`, `$ELSEIF`, `$ELSE` and `$ENDIF`. Each must end in the file or macro in which it began. */
export class Conditions {
  /** Whether lines are being assembled rather than left out. */
  isActive = true;
  readonly #open: OpenCondition[] = [];
  readonly #reporter: Reporter;
  readonly #test: ConditionTest;

  constructor(reporter: Reporter, test: ConditionTest) {
    this.#reporter = reporter;
    this.#test = test;
  }

  /** Acts on a directive of the `$IF` family, and returns false for any other. */
  handle(directive: DirectiveSyntax, line: SourceLine): boolean {
    const { name, column } = directive;
    if (name.startsWith("IF")) {
      const state = this.isActive ? this.#decide(name.slice("IF".length), directive, line) : "done";
      this.#open.push({ place: { line, column }, state, hasElse: false });
    } else if (name === "ELSE" || name.startsWith("ELSEIF")) {
      this.#nextBranch(directive, line);
    } else if (name === "ENDIF") {
      this.#innermost(directive, line);
      this.#open.pop();
    } else {
      return false;
    }
    this.#update();
    return true;
  }

  /** Drops the conditions that a file or macro call has left open, and returns where they began. */
  leave(source: Source): Place[] {
    const places: Place[] = [];
    for (let last = this.#open.at(-1); last?.place.line.source === source; last = this.#open.at(-1)) {
      places.push(last.place);
      this.#open.pop();
    }
    this.#update();
    return places;
  }

  #nextBranch(directive: DirectiveSyntax, line: SourceLine): void {
    const { name, column, argument } = directive;
    const condition = this.#innermost(directive, line);
    if (condition.hasElse) throw new Finding("il/unmatched", `$${name} cannot follow $ELSE`, { line, column });
    condition.hasElse = name === "ELSE";
    if (condition.hasElse && /^IF/i.test(argument)) {
      this.#reporter.report(new Finding("il/syntax", "Write $ELSEIF as one word", { line, column }));
    }
    if (condition.state !== "waiting") condition.state = "done";
    else condition.state = condition.hasElse ? "taking" : this.#decide(name.slice("ELSEIF".length), directive, line);
  }

  /** A condition with an error takes no branch, since any would only bring further errors. */
  #decide(test: string, directive: DirectiveSyntax, line: SourceLine): OpenCondition["state"] {
    return this.#reporter.attempt(() => (this.#test(test, directive, line) ? "taking" : "waiting")) ?? "done";
  }

  #innermost({ name, column }: DirectiveSyntax, line: SourceLine): OpenCondition {
    const condition = this.#open.at(-1);
    if (condition?.place.line.source === line.source) return condition;
    throw new Finding("il/unmatched", `$${name} has no $IF before it`, { line, column }, { length: name.length + 1 });
  }

  #update(): void {
    this.isActive = (this.#open.at(-1)?.state ?? "taking") === "taking";
  }
}
