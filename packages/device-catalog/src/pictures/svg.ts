import { escapeMarkup } from "@pcd-sdk/core";

/** The width of a character of a monospaced font, in font sizes, rounded up. */
const CHARACTER_WIDTH = 0.61;
/** A longer text is made smaller down to this part of its size, and then shortened. */
const SMALLEST_SCALE = 0.6;

export interface TextStyle {
  readonly size: number;
  readonly maxWidth: number;
  readonly centred?: boolean;
  readonly bold?: boolean;
  readonly colour?: string;
}

const round = (value: number): number => Math.round(value * 100) / 100;

export function svgDocument(
  title: string,
  width: number,
  height: number,
  unit: "mm" | "",
  parts: readonly string[],
): string {
  const size = `width="${width}${unit}" height="${height}${unit}" viewBox="0 0 ${width} ${height}"`;
  const font = `font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace"`;
  const head = `<svg xmlns="http://www.w3.org/2000/svg" ${size} role="img" ${font}><title>${escapeMarkup(title)}</title>`;
  return [head, box(0, 0, width, height, 'fill="#fff"'), ...parts, "</svg>\n"].join("\n");
}

export function box(x: number, y: number, width: number, height: number, attributes: string): string {
  return `<rect x="${round(x)}" y="${round(y)}" width="${round(width)}" height="${round(height)}" ${attributes}/>`;
}

/** One line, vertically centred on `y`, that never grows beyond `maxWidth`. */
export function text(
  x: number,
  y: number,
  content: string,
  { size, maxWidth, centred, bold, colour }: TextStyle,
): string {
  const characters = Array.from(content);
  const room = maxWidth / (size * CHARACTER_WIDTH);
  const most = Math.floor(room / SMALLEST_SCALE);
  const shown = characters.length > most ? [...characters.slice(0, most - 1), "…"] : characters;
  const fontSize = size * Math.min(1, room / shown.length);
  const style = `${centred ? ' text-anchor="middle"' : ""}${bold ? ' font-weight="bold"' : ""}${colour ? ` fill="${colour}"` : ""}`;
  const tooltip = shown === characters ? "" : `<title>${escapeMarkup(content)}</title>`;
  return `<text x="${round(x)}" y="${round(y + fontSize * 0.35)}" font-size="${round(fontSize)}"${style}>${escapeMarkup(shown.join(""))}${tooltip}</text>`;
}
