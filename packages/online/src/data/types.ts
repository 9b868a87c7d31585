/** What a data file can hold. As on the wire, `O` also reads inputs, and `T` and `C` share their addresses. */
export type DataType = "R" | "T" | "C" | "O" | "F" | "DB" | "TEXT";

/** How words are written in a file. `float` is the PCD's FFP. No choice loses a bit. */
export type DataUnit = "decimal" | "hex" | "float" | "ieee";

/** Addresses from `first` to `last`, or whole DBs or texts with these numbers. */
export interface DataRange {
  readonly type: DataType;
  readonly first: number;
  readonly last: number;
  readonly unit: DataUnit;
}

/** Consecutive values, as raw signed words, bits, or the bytes of a text. */
export interface DataRun {
  readonly kind: "data";
  readonly type: DataType;
  /** The number of the DB or text. */
  readonly block?: number;
  /** The first address, element or character. */
  readonly start: number;
  readonly values: readonly number[];
  /** Default `decimal`. */
  readonly unit?: DataUnit;
}

/** A command of a script. */
export type DataCommand =
  | { readonly kind: "run" | "stop" | "restart-cold" | "restart-warm" }
  | { readonly kind: "clear"; readonly media: "all" | "F" | "O" | "R" | "T" }
  | { readonly kind: "wait"; readonly ms: number }
  | { readonly kind: "read"; readonly ranges: readonly DataRange[] };

/** Data or a command, with its line if it comes from a file. */
export type DataStep = (DataRun | DataCommand) & { readonly line?: number };

/** The content of a `.dt5` file: saved data, a full image, or a script. */
export interface DataSet {
  /** The `ProgramID` of the only program that the data is meant for. An image has one. */
  readonly programId?: string;
  readonly steps: readonly DataStep[];
}

/** What stands between the columns of a data file. */
export type DataSeparator = "tab" | "space" | "comma" | "colon";
