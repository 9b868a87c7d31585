/** The kinds of symbol that have a range of their own for dynamic addresses. */
export type DynamicKind = "R" | "F" | "T" | "C" | "TEXT" | "DB" | "RAM TEXT" | "RAM DB";

/** Addresses from `first` to `last`, both included. */
export interface AddressRange {
  readonly first: number;
  readonly last: number;
}
