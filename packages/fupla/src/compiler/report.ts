import {
  type Code,
  createDiagnostic,
  type Diagnostic,
  type DiagnosticDetails,
  type GeneratedLine,
} from "@pcd-sdk/core";
import type { FuplaBox } from "../model/box.ts";

/** Collects diagnostics whose messages open with the page, box and pin that they are about. */
export class Report {
  readonly diagnostics: Diagnostic[] = [];

  add(code: Code, place: GeneratedLine, message: string, details: DiagnosticDetails = {}): void {
    const { origin } = place;
    const subject = describePlace(place);
    const text = subject === "" ? message : `${subject}: ${message}`;
    const sentence = text.charAt(0).toUpperCase() + text.slice(1);
    this.diagnostics.push(createDiagnostic(code, sentence, place, { ...(origin && { origin }), ...details }));
  }
}

function describePlace({ origin = {} }: GeneratedLine): string {
  const { page, pageName, box, boxType, pin } = origin;
  return [
    page !== undefined && `page ${page}${pageName ? ` ${JSON.stringify(pageName)}` : ""}`,
    box !== undefined && `box ${boxType} ${box}`,
    pin !== undefined && `pin ${pin}`,
  ]
    .filter(Boolean)
    .join(", ");
}

/** The same page or block, at the line of one of its elements. */
export function atLine(place: GeneratedLine, element: { readonly line?: number } | undefined): GeneratedLine {
  return { ...place, line: element?.line ?? place.line };
}

export function atBox(page: GeneratedLine, box: FuplaBox): GeneratedLine {
  return { ...atLine(page, box), origin: { ...page.origin, box: box.id, boxType: box.macro } };
}

export function atPin(box: GeneratedLine, pin: string): GeneratedLine {
  return { ...box, origin: { ...box.origin, pin } };
}
