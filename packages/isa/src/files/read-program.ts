import { checkOptions, type Encoding, PcdError } from "@pcd-sdk/core";
import type { Program } from "../program.ts";
import { checkSize, damaged } from "./damaged.ts";
import { looksLikeImage, readImage } from "./image.ts";
import { looksLikePg5Program, readPg5Program } from "./pg5-program.ts";
import { findProgramFault } from "./program-shape.ts";

/** The options of {@link readProgram}. */
export interface ReadProgramOptions {
  /** The code page of the names and comments in a file that PG5 built. Default Windows-1252. */
  readonly encoding?: Encoding;
}

/**
 * Reads a `.pcdimg`, or a `.pcd` or `.pcx` that PG5 built, whichever the bytes are. Throws `isa/not-a-program`,
 * `isa/damaged-program`, `isa/newer-format` or `isa/program-too-large`.
 */
export function readProgram(bytes: Uint8Array, options: ReadProgramOptions = {}): Program {
  if (!ArrayBuffer.isView(bytes)) {
    throw new PcdError("core/invalid-argument", "readProgram takes the bytes of a file, as a Uint8Array");
  }
  // `files.map(readProgram)` passes an index here.
  const given = typeof options === "object" ? options : {};
  checkOptions(given, { encoding: "string or number" });
  checkSize(bytes.byteLength);
  const program = readEither(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength), given);
  const fault = findProgramFault(program);
  if (fault) throw damaged(fault);
  return program as Program;
}

function readEither(bytes: Uint8Array, { encoding }: ReadProgramOptions): unknown {
  if (looksLikeImage(bytes)) return readImage(bytes);
  if (looksLikePg5Program(bytes)) return readPg5Program(bytes, encoding);
  const cause = bytes.length === 0 ? "is empty" : "is neither a .pcdimg nor a .pcd that PG5 built";
  throw new PcdError("isa/not-a-program", `The file ${cause}`);
}
