import type { Medium } from "@pcd-sdk/core";
import type { PageBuilder, PageSymbol } from "@pcd-sdk/fupla";
import type { ChartBody } from "../model/document.ts";

/** The code of an element: IL, a Fupla document, or a function that draws one Fupla page. */
export type BodyInput = ChartBody | ((page: PageBuilder) => void);

/** Options of a transition. */
export interface ElementOptions {
  readonly comment?: string;
  /** A fixed ST or TR number. Without it the linker chooses. */
  readonly number?: number;
}

/** Options of a step. */
export interface StepOptions extends ElementOptions {
  /** Active at the first call, like the step that the chart starts with. */
  readonly initial?: boolean;
}

/** A piece of a chart with its own symbols. In names, comments and IL, `#` stands for the index of a copy. */
export interface ChartTemplate<Start, End> {
  /** The symbols that its IL uses. Those of its Fupla pages are found. */
  readonly symbols?: readonly PageSymbol[];
  draw(from: Start): End;
}

/** How a template is put into a chart. */
export interface ChartTemplateOptions {
  /** Copies in a row. More than one need a template that ends as it starts. Default 1. */
  readonly copies?: number;
  /** What `#` stands for in the first copy. Each further copy adds 1. Default 1. */
  readonly firstIndex?: number;
  /** A group for its elements, pages and symbols, such as `Tank#`. External symbols stay where they are. */
  readonly prefix?: string;
  /** The names of symbols that do not get the prefix. */
  readonly shared?: readonly string[];
  /** The template's fixed addresses are those of index 1, and move by this much with each further index. */
  readonly addressStep?: Readonly<Partial<Record<Medium, number>>>;
}

/** A sequence that has gone to another step, so that nothing can follow. */
export interface SequenceEnd {
  readonly after: "end";
}

/** What can follow both a step and a transition. `Self` is the place where it starts. */
export interface SequenceParts<Self> {
  /** Puts what `draw` adds on a page of its own. Pages nest. */
  page<End extends AfterStep | AfterTransition | SequenceEnd>(
    name: string,
    draw: (from: Self) => End,
    options?: Pick<ElementOptions, "comment">,
  ): End;
  template<End extends AfterStep | AfterTransition | SequenceEnd>(
    template: ChartTemplate<Self, End>,
    options?: ChartTemplateOptions,
  ): End;
}

/** The place after a step, or after the last steps of simultaneous branches. Only a transition can follow. */
export interface AfterStep extends SequenceParts<AfterStep> {
  readonly after: "step";
  /** Without a body it always fires. */
  transition(name: string, body?: BodyInput, options?: ElementOptions): AfterTransition;
  /** Branches of which the first with a true transition is taken. Those that do not end meet in the next step. */
  alternative(...branches: readonly ((from: AfterStep) => AfterTransition | SequenceEnd)[]): AfterTransition;
  /** A transition to an earlier step (a repeat) or a later one (a jump). It is tried before those that follow. */
  jump(name: string, body: BodyInput, toStep: string, options?: ElementOptions): AfterStep;
}

/** The place after a transition, or after the last transitions of alternative branches. Only a step can follow. */
export interface AfterTransition extends SequenceParts<AfterTransition> {
  readonly after: "transition";
  step(name: string, body?: BodyInput, options?: StepOptions): AfterStep;
  /** Branches that start together. The next transition waits for the last step of each. */
  simultaneous(...branches: readonly ((from: AfterTransition) => AfterStep)[]): AfterStep;
  /** Goes on at a step that is added elsewhere, such as the initial step. */
  goTo(step: string): SequenceEnd;
}

/** The start of a chart. */
export interface ChartStart {
  initialStep(name: string, body?: BodyInput, options?: ElementOptions): AfterStep;
}
