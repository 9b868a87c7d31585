import { escapeMarkup } from "@pcd-sdk/core";

/** The width of a character of a monospaced font, in font sizes, rounded up. */
const CHARACTER_WIDTH = 0.61;
/** A longer text is made smaller down to this part of its size, then set in two lines, and only then shortened. */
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

/** A text that is vertically centred on `y` and never grows beyond `maxWidth`. */
export function text(
  x: number,
  y: number,
  content: string,
  { size, maxWidth, centred, bold, colour }: TextStyle,
): string {
  const room = maxWidth / (size * CHARACTER_WIDTH);
  const lines = breakLines(Array.from(content), Math.floor(room / SMALLEST_SCALE));
  const fontSize = size * (lines.length > 1 ? SMALLEST_SCALE : Math.min(1, room / Array.from(content).length));
  const style = `${centred ? ' text-anchor="middle"' : ""}${bold ? ' font-weight="bold"' : ""}${colour ? ` fill="${colour}"` : ""}`;
  const baseline = (index: number): number => round(y + fontSize * (0.35 + 1.05 * (index - (lines.length - 1) / 2)));
  return lines
    .map(
      (line, index) =>
        `<text x="${round(x)}" y="${baseline(index)}" font-size="${round(fontSize)}"${style}>${escapeMarkup(line)}</text>`,
    )
    .join("");
}

function breakLines(characters: readonly string[], most: number): string[] {
  if (characters.length <= most) return [characters.join("")];
  const space = characters.lastIndexOf(" ", most);
  const cut = space > 0 && characters.length - space - 1 <= most ? space + 1 : most;
  const rest = characters.slice(cut);
  return [characters.slice(0, cut), rest.length > most ? [...rest.slice(0, most - 1), "…"] : rest].map((line) =>
    line.join("").trim(),
  );
}
