/** What one source file may take. Each limit is far above real use, and stops a source that would never end. */
export const LIMITS = {
  /** Includes within includes. */
  includeDepth: 32,
  /** Macro calls within macro calls. */
  macroDepth: 64,
  /** Segments such as `$INIT` within each other. */
  segmentDepth: 64,
  /** Texts and DBs whose lengths rest on each other by `@LEN`. */
  lengthDepth: 64,
  /** Lines that macros and includes add. */
  addedLines: 2_000_000,
  /** Characters that macros and includes add. */
  addedCharacters: 128_000_000,
  /** Characters of one line, also after the arguments of a macro are put in. */
  lineLength: 300_000,
  /** Operators and symbols that one value rests on, each within the other. */
  valueDepth: 1000,
  /** Characters of a symbol's name with its groups. */
  nameLength: 255,
  /** Different `$ATTR` names before one symbol. */
  attributes: 64,
  /** Characters of a text. */
  textLength: 65_535,
  /** Elements of a DB. */
  dataBlockLength: 16_383,
  /** Bytes of all texts, DBs and DBXs together. */
  dataBytes: 64_000_000,
  /** Errors and warnings. */
  diagnostics: 5000,
} as const;
