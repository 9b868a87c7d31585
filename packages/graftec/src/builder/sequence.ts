import { checkOptions, requireInteger } from "@pcd-sdk/core";
import { createFupla, type PageSymbol } from "@pcd-sdk/fupla";
import type { ChartBody, ChartElement, ChartSymbol } from "../model/document.ts";
import type { BodyInput, ChartTemplateOptions, ElementOptions, StepOptions } from "./cursors.ts";
import { createDraft, type Draft, type DraftElement, invalidChart, requireFunction, requireName } from "./draft.ts";
import { TemplateCopy } from "./template.ts";

type Kind = ChartElement["kind"];
type Draw = (from: Sequence) => Sequence;

const MAX_COPIES = 1000;
const MAX_INDEX = 1_000_000;

/** A place in a chart that is being built. Users see it as `AfterStep`, `AfterTransition` or `SequenceEnd`. */
export class Sequence {
  readonly after: Kind | "end";
  readonly #draft: Draft;
  /** The elements that lead to whatever is added here. */
  readonly #tails: readonly DraftElement[];

  constructor(draft: Draft, after: Kind | "end", tails: readonly DraftElement[] = []) {
    this.#draft = draft;
    this.after = after;
    this.#tails = tails;
  }

  step(name: string, body?: BodyInput, options?: StepOptions): Sequence {
    return this.#add("step", name, body, options);
  }

  transition(name: string, body?: BodyInput, options?: ElementOptions): Sequence {
    return this.#add("transition", name, body, options);
  }

  alternative(...branches: readonly Draw[]): Sequence {
    return this.#branch("transition", branches, "An alternative branch");
  }

  simultaneous(...branches: readonly Draw[]): Sequence {
    return this.#branch("step", branches, "A simultaneous branch");
  }

  jump(name: string, body: BodyInput, toStep: string, options?: ElementOptions): Sequence {
    this.transition(name, body, options).goTo(toStep);
    return this;
  }

  goTo(step: string): Sequence {
    this.#leadTo("step", step);
    return new Sequence(this.#draft, "end");
  }

  page(name: string, draw: Draw, options?: ElementOptions): Sequence {
    checkOptions(options, ["comment"]);
    const parent = this.#draft.page;
    this.#draft.pages.push({ name: requireName(name), parent, comment: options?.comment });
    this.#draft.page = name;
    const end = this.#run(draw, `The page ${name}`);
    this.#draft.page = parent;
    return end;
  }

  template(template: { symbols?: readonly PageSymbol[]; draw: Draw }, options: ChartTemplateOptions = {}): Sequence {
    checkOptions(options, {
      copies: "number",
      firstIndex: "number",
      prefix: "string",
      shared: "string[]",
      addressStep: "object",
    });
    checkOptions(options.addressStep, ["I", "O", "F", "R", "T", "C"]);
    const firstIndex = requireInteger("firstIndex", options.firstIndex ?? 1, 0, MAX_INDEX);
    const copies = requireInteger("copies", options.copies ?? 1, 1, MAX_COPIES);
    let end: Sequence = this;
    for (let index = firstIndex; index < firstIndex + copies; index++) {
      if (end.after !== this.after) throw invalidChart("Copies in a row need a template that ends as it starts");
      end = end.#copy(template, index, options);
    }
    return end;
  }

  #copy(
    template: { symbols?: readonly PageSymbol[]; draw: Draw },
    index: number,
    options: ChartTemplateOptions,
  ): Sequence {
    const drawn = createDraft();
    drawn.symbols.push(...rowsOf(template?.symbols ?? []));
    // It stands in for our tails, whose links must get the new names.
    const entry: DraftElement = { kind: "step", name: "", next: [] };
    const end = new Sequence(drawn, this.after, [entry]).#run(template?.draw, "A template's draw");
    const copy = new TemplateCopy(drawn, index, options);
    copy.addTo(this.#draft);
    for (const tail of this.#tails) tail.next.push(...entry.next.map((name) => copy.link(name)));
    return new Sequence(
      this.#draft,
      end.after,
      end.#tails.flatMap((tail) => (tail === entry ? this.#tails : tail)),
    );
  }

  #add(kind: Kind, name: string, body: BodyInput | undefined, options: StepOptions = {}): Sequence {
    checkOptions(options, { initial: "boolean", number: "number", comment: "string" });
    this.#leadTo(kind, name);
    const { initial, number, comment } = options;
    const element = {
      kind,
      name,
      initial,
      number,
      comment,
      page: this.#draft.page,
      next: [],
      body: toBody(body, name),
    };
    this.#draft.elements.push(element);
    return new Sequence(this.#draft, kind, [element]);
  }

  #leadTo(kind: Kind, name: string): void {
    if (this.after === "end") throw invalidChart(`${name} cannot follow a sequence that has gone to another step`);
    if (this.after === kind) throw invalidChart(`The ${kind} ${name} cannot follow a ${kind}`);
    requireName(name);
    for (const tail of this.#tails) tail.next.push(name);
  }

  #branch(lastKind: Kind, branches: readonly Draw[], what: string): Sequence {
    const open = branches.map((draw) => this.#run(draw, what)).filter(({ after }) => after !== "end");
    if (open.some(({ after }) => after !== lastKind)) throw invalidChart(`${what} must end with a ${lastKind}`);
    return new Sequence(
      this.#draft,
      open.length > 0 ? lastKind : "end",
      open.flatMap((end) => end.#tails),
    );
  }

  #run(draw: Draw, what: string): Sequence {
    const end = requireFunction(draw, what)(this);
    if (end instanceof Sequence) return end;
    throw invalidChart(`${what} must return the place after its last element`);
  }
}

export function rowsOf(symbols: readonly PageSymbol[]): ChartSymbol[] {
  if (symbols.every((symbol) => symbol?.kind === "symbol")) return symbols.map(({ row }) => row);
  throw invalidChart("A symbol must come from defineSymbol of @pcd-sdk/fupla");
}

function toBody(body: BodyInput | undefined, name: string): ChartBody | undefined {
  if (typeof body === "function") return createFupla("body.fxp").page(name, body).build();
  if (body === undefined || typeof body === "string" || Array.isArray(body?.blocks)) return body;
  throw invalidChart(`The body of ${name} must be IL, a Fupla document or a function that draws a page`);
}
