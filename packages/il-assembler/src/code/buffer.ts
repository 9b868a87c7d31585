import type { ObjectCode } from "@pcd-sdk/isa";
import type { SourceLine } from "../source/line.ts";

/** The arrays of a module's code, which grow as sections are added. */
export class CodeBuffer {
  words: Uint32Array = new Uint32Array(0);
  symbol: Int32Array = new Int32Array(0);
  #file: Int32Array = new Int32Array(0);
  #line: Int32Array = new Int32Array(0);
  #length = 0;

  /** Adds room for a number of lines, and returns the first. */
  reserve(lines: number): number {
    const start = this.#length;
    this.#length += lines;
    if (this.#length > this.words.length) {
      const capacity = 2 * this.#length;
      this.words = filled(new Uint32Array(capacity), this.words);
      this.symbol = filled(new Int32Array(capacity).fill(-1), this.symbol);
      this.#file = filled(new Int32Array(capacity), this.#file);
      this.#line = filled(new Int32Array(capacity), this.#line);
    }
    return start;
  }

  /** Notes where a program line comes from. */
  map(at: number, line: SourceLine): void {
    const shown = line.source.outermostCall ?? line;
    this.#file[at] = shown.source.fileIndex;
    this.#line[at] = shown.number;
  }

  toCode(): ObjectCode {
    const end = this.#length;
    return {
      words: this.words.slice(0, end),
      file: this.#file.slice(0, end),
      line: this.#line.slice(0, end),
      symbol: this.symbol.slice(0, end),
    };
  }
}

function filled<Words extends Uint32Array | Int32Array>(larger: Words, content: Words): Words {
  larger.set(content);
  return larger;
}
