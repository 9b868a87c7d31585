import type { SourceOptions } from "../../load-program.ts";
import type { WebOptions } from "../../web.ts";

/** The options of `pcd run`. */
export interface RunOptions extends SourceOptions, WebOptions {
  readonly serve?: string;
  readonly readOnly?: boolean;
  readonly for?: number;
  readonly speed?: number;
  readonly cycle?: number;
  readonly startTime?: string;
  readonly set?: readonly string[];
  readonly show?: readonly string[];
  readonly listen?: readonly string[];
  readonly connect?: readonly string[];
  readonly cut?: readonly string[];
  readonly loss?: number;
  readonly delay?: number;
  readonly seed?: number;
  readonly telegrams?: boolean;
}
