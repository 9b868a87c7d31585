import { symbolKey } from "@pcd-sdk/core";
import { isSymbolName } from "@pcd-sdk/symbols/syntax";
import { LIMITS } from "../limits.ts";
import { Finding, limitPassed, type Reporter } from "../reporter.ts";
import type { Place, SourceLine } from "../source/line.ts";
import type { Reader } from "../source/reader.ts";
import { withPrefix } from "../symbols/scope.ts";

export interface OpenGroup {
  readonly name: string;
  readonly outerPrefix: string;
  readonly place: Place;
  /** The line with its `$ENDGROUP`. */
  last?: SourceLine;
}

/** Keeps track of `$GROUP` and `$ENDGROUP`. */
export class Groups {
  /** Every group, in order. */
  readonly opened: OpenGroup[] = [];
  readonly #open: OpenGroup[] = [];
  readonly #reader: Reader;

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  open(name: string, place: Place): void {
    const outerPrefix = this.#reader.scope.prefix;
    const group = { name, outerPrefix, place };
    this.#open.push(group);
    this.opened.push(group);
    const path = name.startsWith(".") ? name.slice(1) : outerPrefix + name;
    if (name === "" || !isSymbolName(path))
      throw new Finding("il/invalid-name", `"${name}" is not the name of a group`, place);
    if (path.length >= LIMITS.nameLength)
      throw limitPassed(`The open groups take more than ${LIMITS.nameLength} characters`, place);
    this.#setPrefix(`${path}.`);
  }

  close(name: string, place: Place): void {
    const group = this.#open.pop();
    if (!group) throw new Finding("il/unmatched", "$ENDGROUP has no $GROUP before it", place);
    group.last = place.line;
    const path = symbolKey(`.${this.#reader.scope.prefix}`);
    this.#setPrefix(group.outerPrefix);
    if (name === "" || path.endsWith(symbolKey(`.${name.replace(/^\./, "")}.`))) return;
    const related = { ...group.place, message: "Opened here" };
    throw new Finding("il/unmatched", `The open group is ${group.name}, not ${name}`, place, { related });
  }

  /** Reports what is still open at the end of the file. */
  finish(reporter: Reporter): void {
    for (const { name, place } of this.#open)
      reporter.report(new Finding("il/unclosed", `$GROUP ${name} has no $ENDGROUP`, place));
  }

  #setPrefix(prefix: string): void {
    this.#reader.scope = withPrefix(this.#reader.scope, prefix);
  }
}
