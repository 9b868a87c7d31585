import { createDiagnostic, type Diagnostic, symbolKey } from "@pcd-sdk/core";
import type { Chart, ChartElement } from "../model/document.ts";
import { failed, type ReadGraftecResult } from "./result.ts";
import { SfcBlocks, type SfcChart, type SfcElement, type SfcReference } from "./sfc-blocks.ts";

type Kind = ChartElement["kind"];

/** Reads sequential blocks that are written as IL. */
export function readSfc(text: string, fileName: string): ReadGraftecResult {
  const blocks = new SfcBlocks(text, fileName);
  if (blocks.diagnostics.length > 0) return failed(fileName, blocks.diagnostics);
  const preamble = blocks.outside
    .map((line) => line.text)
    .join("\n")
    .trimEnd();
  const source = {
    position: { file: fileName, line: 1, column: 1 },
    lines: blocks.outside.map((line) => line.position),
  };
  const document = { fileName, symbols: [], ...(preamble && { preamble }), charts: blocks.charts.map(toChart), source };
  return { document, diagnostics: blocks.charts.flatMap(findOneSidedLinks) };
}

function kindOf({ mnemonic }: SfcElement): Kind {
  return mnemonic === "TR" ? "transition" : "step";
}

function nameOf({ target }: SfcReference, kind: Kind): string {
  return typeof target === "string" ? target : `${kind === "step" ? "ST" : "TR"}${target}`;
}

function neighbourName(element: SfcElement, link: SfcReference): string {
  return nameOf(link, kindOf(element) === "step" ? "transition" : "step");
}

function toChart({ target, comment, position, elements }: SfcChart): Chart {
  const identity = typeof target === "string" ? { name: target } : { name: `SB${target}`, scope: "local" as const };
  return {
    ...identity,
    number: target,
    ...(comment && { comment }),
    pages: [],
    elements: elements.map(toElement),
    source: { position, lines: [] },
  };
}

function toElement(element: SfcElement): ChartElement {
  const { target, mnemonic, comment, position, outgoing, body } = element;
  const kind = kindOf(element);
  return {
    kind,
    name: nameOf(element, kind),
    ...(mnemonic === "IST" && { initial: true }),
    number: target,
    ...(comment && { comment }),
    next: outgoing.map((link) => neighbourName(element, link)),
    ...(body.length > 0 && { body: body.map((line) => line.text).join("\n") }),
    source: { position, lines: body.map((line) => line.position) },
  };
}

/** IL lists each link at both its ends. */
function findOneSidedLinks({ elements }: SfcChart): Diagnostic[] {
  const linksAt = (side: "incoming" | "outgoing"): Map<string, SfcReference> =>
    new Map(
      elements.flatMap((element) =>
        element[side].map((link) => {
          const ends = [nameOf(element, kindOf(element)), neighbourName(element, link)];
          return [(side === "outgoing" ? ends : ends.reverse()).join(" to "), link] as const;
        }),
      ),
    );
  const missingIn = (listed: Map<string, SfcReference>, other: Map<string, SfcReference>): Diagnostic[] => {
    const keys = new Set([...other.keys()].map(symbolKey));
    return [...listed]
      .filter(([link]) => !keys.has(symbolKey(link)))
      .map(([link, { position }]) =>
        createDiagnostic("graftec/one-sided-link", `The link from ${link} is missing at its other end`, position),
      );
  };
  const [outgoing, incoming] = [linksAt("outgoing"), linksAt("incoming")];
  return [...missingIn(outgoing, incoming), ...missingIn(incoming, outgoing)];
}
