import { type Code, createDiagnostic, type Diagnostic, type RelatedPosition, suggest } from "@pcd-sdk/core";
import type { Parsed } from "@pcd-sdk/symbols/syntax";
import { LIMITS } from "./limits.ts";
import { chainOf, type Place, positionOf, type SourceLine } from "./source/line.ts";
import { asWritten } from "./symbols/scope.ts";

/** Each suggestion compares a name with all others, so a file full of unknown names gets only this many. */
const MOST_SUGGESTIONS = 50;

export interface FindingDetails {
  readonly length?: number;
  /** A function is called only if the finding is shown. */
  readonly advice?: string | undefined | (() => string | undefined);
  readonly related?: Place & { readonly message: string };
  /** Nothing after it is read. */
  readonly isFatal?: boolean;
  /** An earlier diagnostic has named the cause. */
  readonly isConsequence?: boolean;
}

/**
 * What is wrong with a statement. Thrown, it ends the work on that statement alone, so that one run finds every
 * error. It is no `Error`, since it never leaves the assembler and a stack trace would only cost time.
 */
export class Finding {
  readonly code: Code;
  readonly message: string;
  readonly place: Place;
  readonly details: FindingDetails;

  constructor(code: Code, message: string, place: Place, details: FindingDetails = {}) {
    this.code = code;
    this.message = message;
    this.place = place;
    this.details = details;
  }
}

/** The finding for a source that passes one of the limits. */
export function limitPassed(message: string, place: Place): Finding {
  return new Finding("il/limit-exceeded", message, place, { isFatal: true });
}

/** The value of a parse. Throws its problem as a finding. */
export function unwrap<T>(parsed: Parsed<T>, line: SourceLine): T {
  if (parsed.ok) return parsed.value;
  const { message, column, length } = parsed.problem;
  throw new Finding("il/syntax", message, { line, column }, { length });
}

/** Collects the diagnostics of one source file. */
export class Reporter {
  /** Set by a fatal finding. */
  hasStopped = false;
  readonly #entries: { readonly serial: number; readonly diagnostic: Diagnostic }[] = [];
  readonly #reported = new WeakSet<Finding>();
  #suggestions = 0;

  /** In the order of the source. */
  get diagnostics(): Diagnostic[] {
    return this.#entries.toSorted((a, b) => a.serial - b.serial).map(({ diagnostic }) => diagnostic);
  }

  add(diagnostic: Diagnostic, serial = 0): void {
    if (this.hasStopped) return;
    this.#entries.push({ serial, diagnostic });
    if (this.#entries.length < LIMITS.diagnostics) return;
    const message = `The assembler stops after ${LIMITS.diagnostics} errors and warnings`;
    this.#entries.push({ serial: Infinity, diagnostic: createDiagnostic("il/limit-exceeded", message, diagnostic) });
    this.hasStopped = true;
  }

  report(finding: Finding): void {
    const { code, message, place, details } = finding;
    if (this.hasStopped || details.isConsequence || this.#reported.has(finding)) return;
    this.#reported.add(finding);
    const advice = typeof details.advice === "function" ? details.advice() : details.advice;
    const related: RelatedPosition[] = chainOf(place.line);
    if (details.related) {
      related.unshift({
        ...positionOf(details.related.line, details.related.column),
        message: details.related.message,
      });
    }
    const position = positionOf(place.line, place.column, details.length);
    const extras = { ...(advice && { advice: asWritten(advice) }), ...(related.length > 0 && { related }) };
    this.add(createDiagnostic(code, asWritten(message), position, extras), place.line.serial);
    this.hasStopped ||= details.isFatal === true;
  }

  /** For a catch clause: reports a finding, and throws anything else on. */
  recover(thrown: unknown): void {
    if (!(thrown instanceof Finding)) throw thrown;
    this.report(thrown);
  }

  /** The result of `work`, or undefined after reporting what it threw. */
  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (thrown) {
      this.recover(thrown);
      return undefined;
    }
  }

  /** "Did you mean ...?", if one of the candidates is near. */
  didYouMean(word: string, candidates: Iterable<string>): string | undefined {
    const near = this.#suggestions++ < MOST_SUGGESTIONS ? suggest(word, candidates) : undefined;
    return near === undefined ? undefined : `Did you mean ${near}?`;
  }
}
