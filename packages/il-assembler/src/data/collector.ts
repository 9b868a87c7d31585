import type { Encoding } from "@pcd-sdk/core";
import { Finding, type Reporter } from "../reporter.ts";
import type { Place, SourceLine } from "../source/line.ts";
import type { LineSyntax } from "../syntax/line.ts";

/** A piece of a line that is read once all symbols are known. */
export interface Fragment extends Place {
  readonly text: string;
}

/** A text, DB or DBX as written. */
export interface WrittenData extends Place {
  readonly kind: "TEXT" | "DB" | "DBX" | "$DBXSEG";
  /** What follows the keyword. */
  readonly head: Fragment;
  /** The lines that continue it. */
  readonly lines: Fragment[];
  readonly codePage: Encoding;
  /** It stands between `$SASI` and `$ENDSASI`. */
  readonly isSasi: boolean;
}

const DBX_ENDS = { DBX: "EDBX", $DBXSEG: "$ENDDBXSEG" } as const;

/** Collects texts, DBs and DBXs, each with the lines that continue it. */
export class DataCollector {
  readonly items: WrittenData[] = [];
  codePage: Encoding;
  /** Where the open `$SASI` stands. */
  sasi: Place | undefined;
  #open: WrittenData | undefined;
  #extended: WrittenData | undefined;
  readonly #reporter: Reporter;

  constructor(reporter: Reporter, codePage: Encoding) {
    this.#reporter = reporter;
    this.codePage = codePage;
  }

  start(kind: WrittenData["kind"], { line, column }: Place, text: string, textColumn: number): void {
    const head = { line, column: textColumn, text };
    const item = { kind, line, column, head, lines: [], codePage: this.codePage, isSasi: this.sasi !== undefined };
    this.items.push(item);
    if (kind === "TEXT" || kind === "DB") {
      this.#open = item;
      return;
    }
    this.#reportOpenDbx();
    this.#open = undefined;
    this.#extended = item;
  }

  /** Takes the line if it continues the open text, DB or DBX. */
  continueWith(line: SourceLine, { code, column, word, rest }: LineSyntax): boolean {
    const item = this.#open && !/^@\s*\w+\s*:/.test(code) ? this.#open : this.#extended;
    if (!item) return false;
    const previous = (item.lines.at(-1) ?? item.head).text;
    const isList = previous.endsWith(",") || previous.endsWith("]") || /["',]/.test(code);
    // Otherwise a word with more after it is a mistyped instruction, and a lone one in a text an operand gone astray.
    const isValue = word === "" || /^\d/.test(word) || (item.kind === "DB" && !/^[\w(]/.test(rest));
    if (!isList && !isValue) return false;
    item.lines.push({ line, column, text: code });
    return true;
  }

  /** No more lines of a text or DB follow. */
  end(): void {
    this.#open = undefined;
  }

  endExtended(end: string, place: Place): void {
    const kind = this.#extended?.kind;
    if ((kind !== "DBX" && kind !== "$DBXSEG") || DBX_ENDS[kind] !== end) {
      throw new Finding("il/unmatched", `${end} has nothing to end`, place, { length: end.length });
    }
    this.#extended = undefined;
  }

  /** Reports what is still open at the end of the file. */
  finish(): void {
    this.#reportOpenDbx();
    if (this.sasi) this.#reporter.report(new Finding("il/unclosed", "$SASI has no $ENDSASI", this.sasi));
  }

  #reportOpenDbx(): void {
    const item = this.#extended;
    if (item?.kind !== "DBX" && item?.kind !== "$DBXSEG") return;
    this.#reporter.report(
      new Finding("il/unclosed", `${item.kind} ${item.head.text} has no ${DBX_ENDS[item.kind]}`, item),
    );
  }
}
