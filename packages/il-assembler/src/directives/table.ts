import { type Code, symbolKey, type ValueFormat } from "@pcd-sdk/core";
import type { SegmentSection } from "@pcd-sdk/isa";
import { type DirectiveSyntax, parseDeclaration, parseDirective, parseExpression } from "@pcd-sdk/symbols/syntax";
import type { Assembly } from "../assembly.ts";
import { ansiCodePage, oemCodePage } from "../data/charset.ts";
import { LIMITS } from "../limits.ts";
import { Finding, limitPassed, unwrap } from "../reporter.ts";
import type { Place, SourceLine } from "../source/line.ts";
import { readLine } from "../syntax/line.ts";
import { readAutoRange } from "./auto-range.ts";
import { CONDITION_NAMES, unknownDirective } from "./condition-tests.ts";
import { expandMessage } from "./messages.ts";

/** A directive in its line. As a place, it is where the directive starts. */
interface Directive extends DirectiveSyntax, Place {
  readonly argumentPlace: Place;
}

type Handler = (directive: Directive, assembly: Assembly) => void;

const INFO_FORMATS: ReadonlyMap<string, ValueFormat> = new Map([
  ["FLOAT", "ffp"],
  ["IEEE", "ieee"],
  ["DOUBLE", "double"],
]);
const FOR_EDITOR_OR_LISTING = ["HIDE", "ENDHIDE", "TITLE", "STITLE", "EJECT", "XREF", "NOXREF"];

/** What is missing because a directive is not acted on. */
const NOT_ACTED_ON = {
  WRFILE: "no file is written",
  LIB: "the library is not linked",
  ONERROR: "its text is not added to errors",
  PCDVER: "the version of the PCD is not checked",
  STATION: "the station number comes from the device",
  CPU: "the program is built for one CPU",
  DNLDFILE: "the file is not downloaded",
};

const HANDLERS: ReadonlyMap<string, Handler> = new Map<string, Handler>(
  Object.entries({
    ...Object.fromEntries(FOR_EDITOR_OR_LISTING.map((name) => [name, () => {}])),
    ...Object.fromEntries(Object.entries(NOT_ACTED_ON).map(([name, effect]) => [name, notActedOn(effect)])),
    INCLUDE: ({ argument, argumentPlace }, { includes }) => includes.include(argument, argumentPlace),
    GROUP: ({ argument, argumentPlace }, { groups }) => groups.open(argument, argumentPlace),
    ENDGROUP: (directive, { groups }) => groups.close(directive.argument, directive),
    ATTR: setAttribute,
    AUTO: ({ argument, argumentPlace }, { autoRanges, evaluator }) => {
      autoRanges.push(readAutoRange(argument, argumentPlace, evaluator));
    },
    INIT: openSegment("init"),
    COBSEG: openSegment("cob-segment"),
    XOBSEG: openSegment("xob-segment"),
    ENDINIT: closeSegment,
    ENDCOBSEG: closeSegment,
    ENDXOBSEG: closeSegment,
    DBXSEG: (directive, assembly) => {
      assembly.endStatement();
      assembly.data.start("$DBXSEG", directive, directive.argument, directive.argumentColumn);
    },
    ENDDBXSEG: (directive, { data }) => data.endExtended("$ENDDBXSEG", directive),
    SASI: (directive, { data }) => {
      data.sasi = directive;
    },
    ENDSASI: (directive, { data }) => {
      if (!data.sasi) throw unmatched(directive);
      data.sasi = undefined;
    },
    CHARSET: setCharacterSet,
    SKIP: (directive, assembly) => skipToEnd(directive, assembly),
    ENDSKIP: throwUnmatched,
    FBPARAM: declareParameters,
    ENDFBPARAM: throwUnmatched,
    USE: markUsed,
    REPORT: message("il/user-report"),
    WARNING: message("il/user-warning"),
    ERROR: message("il/user-error"),
    FATAL: message("il/user-error"),
    LIST: ({ line }, { listing }) => listing?.switchAt(line, true),
    NOLIST: ({ line }, { listing }) => listing?.switchAt(line, false),
    WORD: (directive, assembly) => {
      assembly.endStatement();
      assembly.instructions.addWord(directive, directive.argument, directive.argumentColumn);
    },
    VERBATIM: (_, { instructions }) => {
      instructions.isVerbatim = true;
    },
    OPERANDS: (directive, { instructions }) => {
      instructions.usesShortOperands = oneOf(directive, ["SHORT", "LONG"]) === "SHORT";
    },
  } satisfies Record<string, Handler>),
);

/** Acts on a directive that is not of the `$IF` family. */
export function runDirective(syntax: DirectiveSyntax, line: SourceLine, assembly: Assembly): void {
  const handler = HANDLERS.get(syntax.name);
  if (!handler)
    throw unknownDirective(syntax, line, [...HANDLERS.keys(), ...CONDITION_NAMES, "ELSE", "ELSEIF", "ENDIF"], assembly);
  const { name, column, argument, argumentColumn } = syntax;
  handler({ name, column, argument, argumentColumn, line, argumentPlace: { line, column: argumentColumn } }, assembly);
}

/** Warns once for each kind of directive. */
function notActedOn(effect: string): Handler {
  return (directive, { ignoredDirectives, reporter }) => {
    const { name } = directive;
    if (ignoredDirectives.has(name)) return;
    ignoredDirectives.add(name);
    reporter.report(
      new Finding("il/not-acted-on", `$${name} is not acted on: ${effect}`, directive, { length: name.length + 1 }),
    );
  };
}

function message(code: Code): Handler {
  return (directive, assembly) => {
    const { name, argument, line } = directive;
    const text = expandMessage(argument, line, assembly) || `$${name}`;
    assembly.reporter.report(
      new Finding(code, text, directive, { length: name.length + 1, isFatal: name === "FATAL" }),
    );
  };
}

function openSegment(kind: SegmentSection["kind"]): Handler {
  return (directive, assembly) => {
    const { argument, argumentColumn, line } = directive;
    const hasNumber = kind === "xob-segment" || (kind === "cob-segment" && argument !== "");
    assembly.endStatement();
    const number = hasNumber
      ? assembly.reporter.attempt(() => unwrap(parseExpression(argument, argumentColumn), line))
      : undefined;
    assembly.layout.openSegment(kind, number, directive);
  };
}

function closeSegment(directive: Directive, assembly: Assembly): void {
  assembly.endStatement();
  assembly.layout.prepareEnd(`$${directive.name}`, directive);
  assembly.layout.close();
}

/** Tags and the number format travel with the symbol. Other attributes are only for `@ATTR`. */
function setAttribute({ argument, argumentPlace }: Directive, { declarations }: Assembly): void {
  const [, key = "", value = ""] = /^(\w+)\s*=\s*(.*)$/.exec(argument) ?? [];
  const all = { ...declarations.attributes?.all, [key.toUpperCase()]: value };
  if (Object.keys(all).length > LIMITS.attributes) {
    throw limitPassed(`A symbol has at most ${LIMITS.attributes} attributes`, argumentPlace);
  }
  declarations.attributes = { ...declarations.attributes, all };
  const format = key.toUpperCase() === "INFO" ? INFO_FORMATS.get(value.toUpperCase()) : undefined;
  if (format) declarations.attributes = { ...declarations.attributes, format };
  if (key.toUpperCase() !== "TAGS") return;
  const tags = new Set(value.split(",").map((tag) => tag.trim()));
  tags.delete("");
  if (tags.size > 0) declarations.attributes = { ...declarations.attributes, tags: [...tags] };
}

function setCharacterSet(directive: Directive, assembly: Assembly): void {
  const ansi = ansiCodePage(assembly.options.encoding);
  const name = oneOf(directive, ["ANSI", "OEM", "GSM"]);
  assembly.data.codePage = name === "OEM" ? oemCodePage(ansi) : ansi;
  if (name === "GSM") notActedOn("texts are not converted to the GSM alphabet")(directive, assembly);
}

function markUsed(directive: Directive, assembly: Assembly): void {
  const [name = "", file] = directive.argument.split(",");
  assembly.usedNames.add(symbolKey(name.trim()));
  if (file !== undefined) notActedOn("the library module is not linked")(directive, assembly);
}

function declareParameters(directive: Directive, assembly: Assembly): void {
  notActedOn("calls are not checked against the parameters")(directive, assembly);
  skipToEnd(directive, assembly, (line) => {
    const syntax = readLine(line.text);
    if (parseDeclaration(syntax.code)?.ok) assembly.reporter.attempt(() => assembly.declarations.declare(line, syntax));
  });
}

/** Reads on to the directive's own end, which may be nested. */
function skipToEnd(directive: Directive, { reader, listing }: Assembly, onLine?: (line: SourceLine) => void): void {
  let depth = 1;
  for (let line = reader.next(); line; line = reader.next()) {
    const name = parseDirective(line.text)?.name;
    if (name === directive.name) depth++;
    if (name === `END${directive.name}` && --depth === 0) return;
    if (onLine) onLine(line);
    else listing?.noteSkipped(line);
  }
  throw new Finding("il/unclosed", `$${directive.name} has no $END${directive.name}`, directive, { isFatal: true });
}

function oneOf({ argument, argumentPlace }: Directive, choices: readonly string[]): string {
  const choice = argument.toUpperCase();
  if (choices.includes(choice)) return choice;
  throw new Finding("il/syntax", `Expected ${choices.join(" or ")}`, argumentPlace);
}

function unmatched(directive: Directive): Finding {
  return new Finding("il/unmatched", `$${directive.name} has nothing to end`, directive, {
    length: directive.name.length + 1,
  });
}

function throwUnmatched(directive: Directive): never {
  throw unmatched(directive);
}
