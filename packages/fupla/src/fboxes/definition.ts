/**
 * A pin as page files write it: the label, `_`, any of N (repeated by stretching), E (edge) and S (static), then
 * B, I or F for its type. `In_EB` is a binary edge input, `_NI` a row of integer pins without labels.
 */
export type PinNotation = `${string}_${"" | "N" | "E" | "S" | "NE" | "NS"}${"B" | "I" | "F"}`;

/** The pins of one side from top to bottom. The keys are their names in code and in messages. */
export type PinNotations = Readonly<Record<string, PinNotation>>;

/** The type of the wire that fits a pin. */
export type PinSignal<P extends PinNotation> = P extends `${string}B`
  ? "binary"
  : P extends `${string}I`
    ? "integer"
    : "float";

/** `Many` for a pin that stretching repeats, `One` for any other. */
export type IfStretched<P extends PinNotation, Many, One> = P extends `${string}_N${"" | "E" | "S"}${"B" | "I" | "F"}`
  ? Many
  : One;

/** A field on the face of a box that takes a symbol, an address or a number. */
export interface FBoxConstant {
  /** As page files write it, such as `Add_Bio`. */
  readonly notation: string;
  /** What it may hold. `K` stands for any constant. */
  readonly accepts: readonly (
    | "I"
    | "O"
    | "F"
    | "R"
    | "T"
    | "C"
    | "K"
    | "TEXT"
    | "DB"
    | "COB"
    | "PB"
    | "FB"
    | "SB"
    | "ST"
  )[];
}

/**
 * A variable that one instance keeps between cycles: a medium, after a count if it is an array (`4R`). `X` is a text,
 * `D` a DB, and `^` puts either in RAM. The generator gives those their contents with `fill`.
 */
export type StaticNotation = `${number | ""}${"F" | "R" | "T" | "C" | "X" | "D" | "^X" | "^D"}`;

/** A parameter of the adjust window. Values are whole numbers, as page files hold them. */
export interface FBoxAdjust {
  /** Its name in page files. With `index`, the static variable that holds it. */
  readonly name: string;
  /** A name that files written by an earlier release have in its place. */
  readonly formerName?: string;
  /** The default that an earlier release wrote for what is now `default`. It counts only on pages made in code. */
  readonly formerDefault?: number;
  /** The element of the static variable. Such a parameter can be changed while the program runs. */
  readonly index?: number;
  readonly default: number;
  readonly min?: number;
  readonly max?: number;
  /** The only values that it takes, for a parameter that is picked from a list. */
  readonly choices?: readonly number[];
  /** The format in page files, such as `%1p` for tenths or `%0i` for an IP address. */
  readonly format?: string;
  /** The values whose meaning is established, where not all are. Any other gives a warning and the default. */
  readonly established?: readonly number[];
  /** `summary` is a guess at what PG5 means. A file's value is used, with a warning unless it is the default. */
  readonly assumed?: boolean;
  readonly summary: string;
}

/** A parameter of the adjust window that holds a text. */
export interface FBoxText {
  /** Its name in page files. */
  readonly name: string;
  readonly default: string;
  readonly summary: string;
}

/** Memory and code that a program has once, however many boxes and files use it. */
export interface FBoxShared {
  /** Tells it from all others: letters, digits and `_`. */
  readonly name: string;
  /** Public symbols, each with what follows `PEQU`: `{ "S.Site.Hour": "R", __siteStep: "FB" }`. */
  readonly symbols: Readonly<Record<string, string>>;
  /** Whole blocks, and segments such as `$INIT` to `$ENDINIT`. */
  readonly code?: FBoxCode;
}

/**
 * What a box's behaviour rests on. `compared`: it behaved as PG5's build of the same box, run in the virtual PCD.
 * `documented`: the PG5 manual describes it. `interface`: macro name and pins are those of real files, the behaviour is
 * our reading. `inferred`: the macro name follows the pattern of its family but was not seen in a file. `own`: name,
 * pins and behaviour are those of whoever defined it.
 */
export type FBoxEvidence = "compared" | "documented" | "interface" | "inferred" | "own";

/**
 * IL that a generator returns: one instruction a line, its operands separated by commas. Labels (`done:`) are
 * local to the instance. Arrays are flattened and `false` is left out.
 */
export type FBoxCode = string | false | readonly FBoxCode[];

/** The parts of a definition whose keys name things in code. */
export interface FBoxShape {
  readonly inputs?: PinNotations;
  readonly outputs?: PinNotations;
  readonly constants?: Readonly<Record<string, FBoxConstant>>;
  /** A key that page files also use (`Rs`) can be bound to a symbol there. */
  readonly statics?: Readonly<Record<string, StaticNotation>>;
  readonly adjust?: Readonly<Record<string, FBoxAdjust>>;
  readonly texts?: Readonly<Record<string, FBoxText>>;
}

/** An operand for each pin, or a list of them for a stretched pin. */
export type PinOperands<Pins> = {
  readonly [K in keyof Pins]: PinNotation extends Pins[K]
    ? string | readonly string[]
    : Pins[K] extends PinNotation
      ? IfStretched<Pins[K], readonly string[], string>
      : never;
};

/** What a constant field holds. */
export interface ConstantOperand {
  /** For a constant, a bare number or name, as LD takes it. */
  readonly operand: string;
  /** `K` for any constant. Absent for an external symbol whose type the file does not give. */
  readonly type?: string;
  /** The value or address, where the file gives it as a number. */
  readonly value?: number;
  /** The elements of a symbol that the linker places. What follows them belongs to other symbols. */
  readonly reserved?: number;
  /** It is a text that the file declares without a character. */
  readonly isBlank?: boolean;
}

/** What a box sees of itself, and of the box that it refers to. */
export interface FBoxInstance<Shape extends FBoxShape = FBoxShape> {
  readonly macro: string;
  readonly name: string | undefined;
  readonly constants: { readonly [K in keyof NonNullable<Shape["constants"]>]: ConstantOperand };
  /** Element 3 of an array is `${operand}+3`. */
  readonly statics: { readonly [K in keyof NonNullable<Shape["statics"]>]: string };
  /** The name of the symbol that the page gives a static variable. */
  readonly staticNames: { readonly [K in keyof NonNullable<Shape["statics"]>]?: string };
  /** The text parameters on the page, as the user typed them. */
  readonly texts: { readonly [K in keyof NonNullable<Shape["texts"]>]: string };
  /** The values on the page. */
  readonly adjust: { readonly [K in keyof NonNullable<Shape["adjust"]>]: number };
  /** The register or flag of each parameter that has an `index`; the value as a number for any other. */
  readonly online: { readonly [K in keyof NonNullable<Shape["adjust"]>]: string };
  /** In a box that is referred to, the box that it refers to in turn. */
  readonly reference?: FBoxInstance | undefined;
}

/**
 * What a generator works with. Operands are opaque texts. A binary pin is a bit and any other pin a register. Inputs
 * must not be written, and every output must be written on every path. The ACCU is unknown on entry.
 */
export interface FBoxContext<Shape extends FBoxShape = FBoxShape> extends FBoxInstance<Shape> {
  readonly inputs: PinOperands<NonNullable<Shape["inputs"]>>;
  readonly outputs: PinOperands<NonNullable<Shape["outputs"]>>;
  /** The box that this one refers to. Present when the definition has `references`, unless that is optional. */
  readonly reference: FBoxInstance | undefined;
  /** The value at an integer input, if a constant with a known value is wired to it. */
  constantAt(input: string): number | undefined;
  /** The first of `count` consecutive scratch registers, valid inside this box. */
  register(count?: number): string;
  /** The first of `count` consecutive scratch flags, valid inside this box. */
  flag(count?: number): string;
  /** A label that no other call returns, for code that is emitted more than once. */
  label(): string;
  /** An operand with this value for ADD, SUB, MUL, DIV or CMP: `K n`, or a register loaded beforehand. */
  number(value: number): string;
  /** Declares a text from IL text syntax, such as `"DIAG:", ${flags}.T`, and returns its operand. */
  text(content: string): string;
  /** A user's text in IL text syntax, for `text` and `fill`. */
  quote(text: string): string;
  /**
   * Gives a static text or DB its contents: IL text syntax, or the elements of a DB. `size` reserves room for more.
   * A variable that the page binds to a symbol keeps what that symbol holds.
   */
  fill(variable: string, contents: string | readonly (string | number)[], size?: number): void;
  /** The first of `count` cells that this instance keeps between cycles, for a need that depends on the page. */
  memory(medium: "F" | "R" | "T" | "C", count?: number): string;
  /** Makes a public symbol for a variable, an array of `count` elements or a number. */
  publish(name: string, operand: string | number, count?: number): void;
  /** Makes sure that the program has this part. Its symbols are then operands as they are. */
  share(part: FBoxShared): void;
  /** Whether a box of the program `provides` this part. If so, its symbols are operands as they are. */
  finds(part: FBoxShared): boolean;
  /** What `create` returned for the first box of the file that asked. Boxes ask in the order of execution. */
  perFile<T>(create: () => T): T;
  /** Adds code that runs once at start-up, in XOB 16. It cannot use pins. */
  onStart(code: FBoxCode): void;
  /** Adds code that runs in every cycle, after all COBs. It cannot use pins. */
  onCycleEnd(code: FBoxCode): void;
  /** Code that gives each parameter with an `index` its value on the page again. */
  restoreAdjust(): FBoxCode;
  /** Whether the adjust window on the page has this row, be it a parameter, a view or a button. */
  hasRow(name: string, index?: number): boolean;
  /** Adds code to an exception block. It cannot use pins, scratch space or a `number` outside 0..16383. */
  onException(xob: number, code: FBoxCode): void;
  /** Refuses this instance with an error at the box. */
  reject(message: string): void;
  /** Gives a warning at the box. */
  warn(message: string): void;
}

/** What a definition says besides its shape and its code. */
export interface FBoxDescription {
  /** The name that binds it in page files, in any letter case. */
  readonly macro: string;
  /** The macro names of other versions. Such a box is compiled like this one, with a warning, if its pins fit. */
  readonly aliases?: readonly string[];
  /** The library family in page files, such as `sfuptime`. */
  readonly family: string;
  readonly title: string;
  /** The text on the box. */
  readonly face?: string;
  /** In grid units. */
  readonly width?: number;
  /** The `Vers` of the real box that the pins were taken from. Another version gives a warning. */
  readonly version?: number;
  /** How often a stretched pin may occur. */
  readonly stretch?: { readonly min: number; readonly max: number };
  /** The macro names of the boxes that this one may refer to. It must then refer to one. */
  readonly references?: readonly string[];
  /** A part that the program has only with this box. Other boxes ask for it with `finds`. */
  readonly provides?: FBoxShared;
  /** The box may refer to none. Its `reference` is then absent. */
  readonly optionalReference?: boolean;
  /** The names of adjust rows that are known to have no effect on what the box does. */
  readonly ignoredAdjust?: readonly (string | RegExp)[];
  /** It must run in every cycle, so it is refused in a Graftec step. */
  readonly cyclic?: boolean;
  /** What it does is a guess that its pins and labels do not settle. A file that uses it gets one warning. */
  readonly guessed?: boolean;
  /** It works only in the virtual PCD. */
  readonly simulationOnly?: boolean;
  /** Its code leaves the result of a Graftec transition in the ACCU, so it runs last. */
  readonly endsTransition?: boolean;
  readonly behaviour: string;
  readonly evidence?: FBoxEvidence;
}

/** The code of a box: a generator, or the text of an IL macro. */
export type FBoxBody<Shape extends FBoxShape> =
  | { generate(box: FBoxContext<Shape>): FBoxCode; readonly il?: undefined }
  | {
      /**
       * `name MACRO a, b` to `ENDM`. Each parameter is the key of a pin, constant, static variable or adjust
       * parameter. A stretched pin `in` is `in0`, `in1` and so on, blank where the instance has none.
       */
      readonly il: string;
      readonly generate?: undefined;
    };

/** A box type, as {@link defineFBox} returns it. */
export interface FBoxDefinition<
  Inputs extends PinNotations = PinNotations,
  Outputs extends PinNotations = PinNotations,
  ConstantKey extends string = string,
  AdjustKey extends string = string,
  StaticKey extends string = string,
  TextKey extends string = string,
> extends FBoxDescription {
  readonly inputs: Inputs;
  readonly outputs: Outputs;
  readonly constants: Readonly<Record<ConstantKey, FBoxConstant>>;
  readonly adjust: Readonly<Record<AdjustKey, FBoxAdjust>>;
  readonly statics: Readonly<Record<StaticKey, StaticNotation>>;
  readonly texts?: Readonly<Record<TextKey, FBoxText>>;
  readonly evidence: FBoxEvidence;
  readonly il?: string;
  readonly generate?: (box: FBoxContext) => FBoxCode;
}

/** What {@link defineFBox} takes. */
export type FBoxSpecification<
  Inputs extends PinNotations,
  Outputs extends PinNotations,
  ConstantKey extends string,
  AdjustKey extends string,
  StaticKey extends string,
  TextKey extends string = never,
> = FBoxDescription & {
  readonly inputs?: Inputs;
  readonly outputs?: Outputs;
  readonly constants?: Readonly<Record<ConstantKey, FBoxConstant>>;
  readonly adjust?: Readonly<Record<AdjustKey, FBoxAdjust>>;
  readonly statics?: Readonly<Record<StaticKey, StaticNotation>>;
  readonly texts?: Readonly<Record<TextKey, FBoxText>>;
} & FBoxBody<NoInfer<FBoxDefinition<Inputs, Outputs, ConstantKey, AdjustKey, StaticKey, TextKey>>>;
