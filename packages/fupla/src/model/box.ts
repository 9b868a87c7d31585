import type { FuplaElement } from "./source.ts";

/** What a wire carries. */
export type WireType = "binary" | "integer" | "float";

/** The inputs of a box are on its left, the outputs on its right. */
export type PinSide = "input" | "output";

/** An input or output as a box declares it. */
export interface FuplaPin {
  /** May be empty. */
  readonly name: string;
  readonly type: WireType;
  /** It occurs `stretch.count` times. */
  readonly repeated?: boolean;
  /** An input that acts on a rising edge. */
  readonly edge?: boolean;
  /** An output that keeps its value between cycles. */
  readonly static?: boolean;
}

/** How many times the repeated pins of a box may occur, and do. A two-input And has `count` 2. */
export interface FuplaStretch {
  readonly min: number;
  readonly max: number;
  readonly count: number;
}

/** A field on the face of a box that holds a symbol or a number. */
export interface FuplaConstant {
  readonly name: string;
  /** What it accepts, in PG5's spelling: `Ik`, `Irtc`, `Bio`, `Ppk`. */
  readonly type: string;
  /** Absent while the field is empty. */
  readonly symbolId?: number;
}

/** A variable of a box. */
export interface FuplaVariable {
  readonly name: string;
  /** `F`, `R`, `T`, `C`, `X` (text), or `^X` and `^D` (text and DB in RAM). */
  readonly medium: string;
  readonly count: number;
  /** The symbol that the user has given it. */
  readonly symbolId?: number;
}

/** The kinds of row in an adjust window. */
export type FuplaAdjustKind = "value" | "view" | "button" | "button-view" | "comment";

/** A row of the adjust window of a box. */
export interface FuplaAdjust {
  readonly kind: FuplaAdjustKind;
  readonly name: string;
  /** With an index, the row stands for that element of the static variable called `name`. */
  readonly index?: number;
  /** How PG5 shows it: `%s`, `%1p`, `%0T`, `%1H`. */
  readonly format?: string;
  /** Numbers are as stored: 2.5 in format `%1p` is 25. Texts are without their quotes. */
  readonly defaultValue?: number | string;
  /** The value in force: the user's, or else the default. */
  readonly value?: number | string;
  /** The allowed values. A single value has `min` equal to `max`. */
  readonly ranges?: readonly { readonly min: number; readonly max: number }[];
  /** The rest of the row, such as `\nabs`. */
  readonly flags?: string;
}

/** Where the pins of one side are: the first one's distance from the top of the box, and the distance between two. */
export interface FuplaPinRows {
  readonly first: number;
  readonly step: number;
}

/** An FBox on a page. It carries its own interface, so it can be drawn without its library. */
export interface FuplaBox extends FuplaElement {
  /** Unique in the file. */
  readonly id: number;
  /** The type of the box, such as `_BAND`. */
  readonly macro: string;
  readonly family: string;
  readonly version?: number;
  /** The title as stored, where `&&` stands for `&`. May be empty. */
  readonly face: string;
  readonly faceAlignment?: "left" | "center";
  /** The top left corner and the width, in grid units. */
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly inputs: readonly FuplaPin[];
  readonly outputs: readonly FuplaPin[];
  readonly stretch?: FuplaStretch;
  /** Only for a side whose pins a file has in unusual rows. */
  readonly pinRows?: Readonly<Partial<Record<PinSide, FuplaPinRows>>>;
  readonly constants: readonly FuplaConstant[];
  /** Variables that keep their values between cycles. */
  readonly statics: readonly FuplaVariable[];
  /** Scratch variables. */
  readonly dynamics: readonly FuplaVariable[];
  readonly adjust: readonly FuplaAdjust[];
  /** The name that the user has given this box. */
  readonly name?: string;
  /** The name of the box that this one refers to. */
  readonly reference?: string;
}
