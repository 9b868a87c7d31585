import {
  type Code,
  createDiagnostic,
  type Diagnostic,
  type DiagnosticDetails,
  type Position,
  symbolKey,
} from "@pcd-sdk/core";
import { namesInGroup } from "@pcd-sdk/core/internal";
import { namesIn } from "../syntax/names.ts";
import { completeDraft, type Draft, type FindSymbol } from "./draft.ts";
import { nameDiagnostic } from "./names.ts";
import type { ReadSymbolFileResult, SymbolDefinition } from "./symbol-definition.ts";
import { replaceReferences } from "./symbol-text.ts";

interface Entry {
  readonly draft: Draft;
  state: "waiting" | "open" | "done";
  symbol?: SymbolDefinition;
}

/** Gathers the definitions of one file, which may refer to each other in any order, and its diagnostics. */
export class SymbolCollector {
  readonly #entries = new Map<string, Entry>();
  readonly #diagnostics: Diagnostic[] = [];

  report(code: Code, message: string, at: Position, details?: DiagnosticDetails): void {
    this.#diagnostics.push(createDiagnostic(code, message, at, details));
  }

  /** `redefines` is for DEF, whose expression sees the earlier value. */
  add(draft: Draft, { nameAt = draft.position, redefines = false } = {}): void {
    const { name, scope } = draft.known;
    const badName = nameDiagnostic(name, nameAt);
    if (badName) this.#diagnostics.push(badName);
    if (badName?.severity === "error") return;
    const first = this.#entries.get(symbolKey(name))?.draft;
    if (first && scope === "external") return;
    if (first && first.known.scope !== "external" && !redefines) {
      const related = [{ ...first.position, message: "first defined here" }];
      this.report("symbols/duplicate-name", `${name} is defined twice`, nameAt, { related });
      return;
    }
    const entry: Entry = { draft, state: "waiting" };
    this.#tryToComplete(entry, false);
    this.#entries.set(symbolKey(name), entry);
  }

  /** Looks among the symbols that are complete so far. */
  finder(group?: string): FindSymbol {
    return (name) => this.#entryOf(name, group)?.symbol;
  }

  /** The full name of a symbol that has been added. */
  nameOf(name: string, group?: string): string | undefined {
    return this.#entryOf(name, group)?.draft.known.name;
  }

  /** Rewrites the names that a symbol refers to in full, since it leaves its group's lines. */
  qualify<S extends SymbolDefinition>(symbol: S, group?: string): S {
    return replaceReferences(symbol, (name) => this.nameOf(name, group));
  }

  finish(): ReadSymbolFileResult {
    for (const entry of this.#entries.values()) {
      this.#complete(entry);
      this.#checkReferences(entry);
    }
    const symbols = [...this.#entries.values()].flatMap(({ symbol, draft }) =>
      symbol ? [this.qualify(symbol, draft.group)] : [],
    );
    return { symbols, diagnostics: this.#diagnostics.toSorted((a, b) => a.line - b.line) };
  }

  #checkReferences({ symbol, draft }: Entry): void {
    const il = symbol && (symbol.expression ?? symbol.initialExpression);
    const unknown = il && namesIn(il).find((name) => !this.#entryOf(name, draft.group));
    if (!unknown) return;
    const message = `${draft.known.name} refers to ${unknown}, which this file does not define`;
    this.report("symbols/unknown-reference", message, draft.position);
  }

  #entryOf(name: string, group: string | undefined): Entry | undefined {
    const key = namesInGroup(name, group)
      .map(symbolKey)
      .find((candidate) => this.#entries.has(candidate));
    return key === undefined ? undefined : this.#entries.get(key);
  }

  /** With a stack of its own, since a chain of references is as long as the file. */
  #complete(first: Entry): void {
    const stack = [first];
    for (let entry = stack.at(-1); entry; entry = stack.at(-1)) {
      const needed = entry.state === "done" ? undefined : this.#tryToComplete(entry, true);
      if (needed === undefined) {
        stack.pop();
      } else if (needed.state === "open" || needed === entry) {
        entry.state = "done";
        this.report(
          "symbols/circular-definition",
          `${entry.draft.known.name} is defined by itself`,
          entry.draft.position,
        );
      } else {
        entry.state = "open";
        stack.push(needed);
      }
    }
  }

  /** Returns an entry that has to be completed before this one. */
  #tryToComplete(entry: Entry, isFileRead: boolean): Entry | undefined {
    const { draft } = entry;
    let needed: Entry | undefined;
    let mayComeLater = false;
    const result = completeDraft(draft, (name) => {
      const other = this.#entryOf(name, draft.group);
      if (other && other.state !== "done") needed ??= other;
      mayComeLater ||= !isFileRead && (other === undefined || other.draft.known.scope === "external");
      return other?.symbol;
    });
    if (needed || mayComeLater) return needed;
    entry.state = "done";
    if (typeof result === "string")
      this.report("symbols/invalid-value", `${draft.known.name}: ${result}`, draft.position);
    else entry.symbol = result;
    return undefined;
  }
}
