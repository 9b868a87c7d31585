import { escapeMarkup } from "@pcd-sdk/core";
import { type Attributes, COLORS, element } from "./svg.ts";

/** Fonts that share their widths, and of which nearly every system has one. */
export const FONT_FAMILY = "Arial, Helvetica, 'Liberation Sans', sans-serif";

// In hundredths of the font size, rounded up. Any other Latin, Greek or Cyrillic letter is taken as a wide capital.
const WIDTH_CLASSES: readonly (readonly [number, string])[] = [
  [23, "ijl'"],
  [28, " !,./:;I[\\]ft|"],
  [36, '"()-`r{}'],
  [50, "*Jcksvxyz^"],
  [56, "0123456789#$?L_abdeghnopquäöüéèà"],
  [62, "+<=>~FTZß"],
  [67, "&ABEKPSVXY"],
  [73, "CDHNRUw"],
  [84, "Mm"],
  [102, "%@W"],
];
const WIDTHS = new Map(
  WIDTH_CLASSES.flatMap(([width, characters]) => [...characters].map((one) => [one, width] as const)),
);
const CAPITAL_WIDTH = 78;
const FULL_WIDTH = 110;
const FIRST_WIDE_CHARACTER = "\u1100";
const BOLD_FACTOR = 1.1;
const SMALLEST_SIZE = 7;
/** From the middle of a line to its baseline, in font sizes. */
const BASELINE = 0.35;

/** Keeps a text legible on top of a wire. */
export const HALO: Attributes = {
  stroke: COLORS.paper,
  "stroke-width": 5,
  "stroke-linejoin": "round",
  "paint-order": "stroke",
};

/** The look of a label. */
export interface TextStyle {
  readonly size: number;
  readonly bold?: boolean;
  readonly anchor?: "start" | "middle" | "end";
  readonly attributes?: Attributes;
}

export function textWidth(text: string, { size, bold }: TextStyle): number {
  let width = 0;
  for (const character of text)
    width += WIDTHS.get(character) ?? (character < FIRST_WIDE_CHARACTER ? CAPITAL_WIDTH : FULL_WIDTH);
  return (width / 100) * size * (bold ? BOLD_FACTOR : 1);
}

/** A line of text with its middle at `y`. To fit into `room` pixels it gets smaller, and then narrower. It is never cut. */
export function label(text: string, x: number, y: number, room: number, style: TextStyle): string {
  const width = textWidth(text, style);
  const usable = Math.max(room, 1);
  const fitting = width > usable ? Math.floor((10 * style.size * usable) / width) / 10 : style.size;
  const size = Math.max(fitting, SMALLEST_SIZE);
  const attributes = {
    x,
    y: y + size * BASELINE,
    "font-size": size,
    "font-weight": style.bold ? "bold" : undefined,
    "text-anchor": style.anchor,
    ...(size > fitting ? { textLength: usable, lengthAdjust: "spacingAndGlyphs" } : {}),
    ...style.attributes,
  };
  return element("text", attributes, escapeMarkup(text));
}

/** Like `label`, but a text that would have to be narrowed takes two small lines instead. */
export function wrappedLabel(text: string, x: number, y: number, room: number, style: TextStyle): string {
  const small = { ...style, size: SMALLEST_SIZE };
  if (textWidth(text, small) <= room) return label(text, x, y, room, style);
  const characters = [...text];
  const half = Math.ceil(characters.length / 2);
  const lines = [characters.slice(0, half), characters.slice(half)];
  return lines
    .map((line, index) => label(line.join(""), x, y + (index - 0.5) * (SMALLEST_SIZE + 1), room, small))
    .join("");
}
