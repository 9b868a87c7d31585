import type { AutoRange } from "@pcd-sdk/isa";
import { CodeEncoder } from "./code/encoder.ts";
import { Instructions } from "./code/instructions.ts";
import { Layout } from "./code/layout.ts";
import { ansiCodePage } from "./data/charset.ts";
import { DataCollector } from "./data/collector.ts";
import { ItemLengths } from "./data/item-lengths.ts";
import { Groups } from "./directives/groups.ts";
import { Listing } from "./listing.ts";
import type { AssembleOptions } from "./options.ts";
import { type Finding, Reporter } from "./reporter.ts";
import { Includes } from "./source/includes.ts";
import type { Place, SourceLine } from "./source/line.ts";
import { Macros } from "./source/macros.ts";
import { Reader } from "./source/reader.ts";
import { Declarations } from "./symbols/declarations.ts";
import { Evaluator } from "./symbols/evaluator.ts";
import { OutsideSymbols } from "./symbols/outside.ts";
import { SymbolTable } from "./symbols/table.ts";
import { explainUnknown } from "./symbols/unknown.ts";

/** An `operand` starts like an instruction, a `call` may name no macro, and an `unknown` word starts no statement. */
export type LineRole = "plain" | "operand" | "call" | "unknown" | "skipped";

/** All that is known about one source file while it is assembled. The first pass fills it, and the second reads it. */
export class Assembly {
  readonly options: AssembleOptions;
  readonly reporter: Reporter = new Reporter();
  readonly table: SymbolTable = new SymbolTable();
  readonly reader: Reader;
  readonly includes: Includes;
  readonly macros: Macros;
  readonly groups: Groups;
  readonly outside: OutsideSymbols;
  readonly evaluator: Evaluator;
  readonly declarations: Declarations;
  readonly layout: Layout;
  readonly instructions: Instructions;
  readonly code: CodeEncoder;
  readonly data: DataCollector;
  readonly listing: Listing | undefined;
  readonly autoRanges: AutoRange[] = [];
  /** The keys of the names that `$USE` has marked. */
  readonly usedNames: Set<string> = new Set();
  /** The directives that have had their warning. */
  readonly ignoredDirectives: Set<string> = new Set();

  /** What the first pass has taken each line for, if an analysis is wanted. A line that continues another has none. */
  readonly roles: Map<SourceLine, LineRole> | undefined;

  constructor(options: AssembleOptions, roles?: Map<SourceLine, LineRole>) {
    const { reporter, table } = this;
    const codePage = ansiCodePage(options.encoding);
    this.options = options;
    this.roles = roles;
    this.listing = options.listing ? new Listing() : undefined;
    this.reader = new Reader(this.listing !== undefined || roles !== undefined);
    this.includes = new Includes(this.reader, reporter, options);
    this.macros = new Macros(this.reader);
    this.groups = new Groups(this.reader);
    this.layout = new Layout(this.reader, reporter);
    this.instructions = new Instructions(this.layout, reporter);
    this.data = new DataCollector(reporter, codePage);
    this.outside = new OutsideSymbols(table, options);
    const lengths = new ItemLengths(this);
    this.evaluator = new Evaluator({
      table,
      outside: this.outside,
      reporter,
      codePage,
      itemLengthOf: (number, place) => lengths.of(number, place),
      lineValueOf: (line) => this.layout.lineValueOf(line),
      explainUnknown: (name, place) => this.explainUnknown(name, place),
    });
    this.code = new CodeEncoder(this);
    this.declarations = new Declarations(table, this.evaluator, reporter);
  }

  /** No more operands of an instruction, and no more lines of a text or DB follow. */
  endStatement(): void {
    this.instructions.end();
    this.data.end();
  }

  explainUnknown(name: string, place: Place): Finding {
    const { table, outside, reporter, includes, evaluator } = this;
    const { knowsAllSymbols } = evaluator;
    return explainUnknown(name, place, {
      table,
      outside,
      reporter,
      knowsAllSymbols,
      isIncludeMissing: includes.isOneMissing,
    });
  }
}
