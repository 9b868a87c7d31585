/** What the code table says about one code. */
export interface CodeInfo {
  /** `error` and `warning` are diagnostics about input; `failure` is only ever thrown as a `PcdError`. */
  readonly kind: "error" | "warning" | "failure";
  /** The cause and, where it helps, the remedy, for the reference page. */
  readonly summary: string;
}

/** The rows of one area. Each code is `area/what-happened`. */
export type CodeTable<Area extends string> = Readonly<Record<`${Area}/${string}`, CodeInfo>>;
