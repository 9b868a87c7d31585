import type { Parser } from "binary-parser/dist/binary_parser.js";
import { damaged } from "./damaged.ts";

/** Walks through a part of a file. binary-parser does not notice every short read, so lengths are checked here. */
export class ByteCursor {
  readonly #bytes: Uint8Array;
  #offset = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get offset(): number {
    return this.#offset;
  }

  get remaining(): number {
    return this.#bytes.length - this.#offset;
  }

  /** The next bytes, not copied. `what` names them if they are missing. */
  take(length: number, what: string): Uint8Array {
    if (length > this.remaining) throw damaged(`${what} needs ${length} bytes, but only ${this.remaining} are left`);
    this.#offset += length;
    return this.#bytes.subarray(this.#offset - length, this.#offset);
  }

  /** The bytes before the next NUL, which is skipped. */
  takeUntilNul(what: string): Uint8Array {
    const end = this.#bytes.indexOf(0, this.#offset);
    if (end < 0) throw damaged(`${what} has no end`);
    return this.take(end - this.#offset + 1, what).subarray(0, -1);
  }

  /** Reads a record of fixed size. */
  parse<Fields>(parser: Parser, what: string): Fields {
    return parser.parse(this.take(parser.sizeOf(), what));
  }

  /** Skips to the next multiple of 4, or to the end. */
  align(): void {
    this.#offset += Math.min(-this.#offset & 3, this.remaining);
  }
}
