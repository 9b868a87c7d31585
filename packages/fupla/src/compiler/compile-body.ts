import { checkOptions, type Diagnostic, type GeneratedIl, PcdError } from "@pcd-sdk/core";
import type { FuplaDocument } from "../model/document.ts";
import { bindPages } from "./boxes/bind-all.ts";
import { Temporaries } from "./il/temporaries.ts";
import { IlWriter } from "./il/writer.ts";
import { reportMissing } from "./missing.ts";
import { emitPage } from "./pages/emit-page.ts";
import { activePages, type PlannedPage, planBlocks } from "./pages/plan.ts";
import type { CompileFuplaOptions, MissingFBox } from "./result.ts";
import { declareSymbols } from "./symbols/declare.ts";
import { createUnit, type Unit } from "./unit.ts";

/** The options of {@link compileFuplaBody}. */
export interface CompileFuplaBodyOptions extends Omit<CompileFuplaOptions, "keepWires"> {
  readonly kind: "step" | "transition";
  /** Keeps the generated names apart from those of other bodies in the same IL: letters, digits and `_`. */
  readonly prefix: string;
  /** The chart file that holds the body, as `findPublic` names it. Default: the name of the document. */
  readonly fileName?: string;
}

/** Lines of IL with their source map. */
export type IlFragment = Pick<GeneratedIl, "il" | "lines">;

/** What {@link compileFuplaBody} returns. */
export interface CompiledFuplaBody {
  /** Declares the document's own symbols. Leave it out where the chart declares them. */
  readonly symbols: IlFragment;
  /** Declares generated names. It belongs before the SB. */
  readonly declarations: IlFragment;
  /** The code inside the step or transition. That of a transition leaves its result in the ACCU. */
  readonly body: IlFragment;
  readonly diagnostics: readonly Diagnostic[];
  readonly missing: readonly MissingFBox[];
  readonly simulationOnly: boolean;
}

/** Compiles the pages of a document, whatever their blocks, as the body of a Graftec step or transition. */
export function compileFuplaBody(document: FuplaDocument, options: CompileFuplaBodyOptions): CompiledFuplaBody {
  checkOptions(options, ["kind", "prefix", "fileName", "fboxes", "findPublic"]);
  if (options?.kind !== "step" && options?.kind !== "transition") {
    throw new PcdError("core/invalid-argument", 'kind must be "step" or "transition"');
  }
  if (typeof options.prefix !== "string" || !/^\w+$/.test(options.prefix)) {
    throw new PcdError("core/invalid-argument", "prefix must be letters, digits and _");
  }
  // A chart declares the symbols of all its bodies itself.
  const unit = {
    ...createUnit(document, options, `__${options.prefix}_`),
    fileName: options.fileName ?? document.fileName,
    firstTimeValues: undefined,
  };
  const pages = activePages(planBlocks(document, unit));
  const missing = reportMissing(pages, unit);
  const bindings = bindPages(pages, unit);
  if (options.kind === "transition") checkResult(pages, unit);
  const temporaries = new Temporaries(`__${options.prefix}`, true);
  for (const page of pages) emitPage(page, options.kind, bindings, temporaries, unit);
  temporaries.declare(unit.declarations, unit.place);
  const symbols = new IlWriter();
  declareSymbols(unit, symbols);
  return {
    symbols: fragment(symbols),
    declarations: fragment(unit.declarations),
    body: fragment(unit.code),
    diagnostics: unit.report.diagnostics,
    missing,
    simulationOnly: bindings.simulationOnly,
  };
}

function fragment({ il, lines }: IlWriter): IlFragment {
  return { il, lines };
}

function checkResult(pages: readonly PlannedPage[], unit: Unit): void {
  const ends = pages.flatMap((planned) =>
    planned.page.boxes.filter(({ macro }) => unit.findDefinition(macro)?.endsTransition).map(() => planned),
  );
  const last = pages.at(-1);
  if (ends.length === 1 && ends[0] === last && last?.page.condition === undefined) return;
  const message = "a transition needs one End of transition box, on its last page and under no condition";
  unit.report.add("fupla/transition-result", last?.place ?? unit.place, message);
}
