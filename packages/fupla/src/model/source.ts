/** A section of a file as it was read. */
export interface FuplaSection {
  /** The line that opens it, such as `[PAGE]`. Absent for the text before the first section. */
  readonly heading?: string;
  readonly lines: readonly string[];
  /** The line number of the first of `lines`. */
  readonly line: number;
  /** It belongs to the whole file, and follows the last page. */
  readonly trailing?: boolean;
  /** It was read from a page export. */
  readonly exported?: boolean;
}

/** What an element remembers of the file that it was read from. Elements made in code have neither. */
export interface FuplaElement {
  /** Where it stands in the file, counted from 1. */
  readonly line?: number;
  /** Its text as read, from which `writeFupla` keeps all that was not edited. Carry it along; do not change it. */
  readonly source?: readonly FuplaSection[];
}
