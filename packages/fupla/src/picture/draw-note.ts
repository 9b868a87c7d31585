import type { FuplaNote } from "../model/page.ts";
import { type Area, pixels, type Space } from "./space.ts";
import { COLORS, UNIT } from "./svg.ts";
import { HALO, label, textWidth } from "./text.ts";

const STYLE = { size: 11, attributes: { class: "fupla-note", fill: COLORS.note, "font-style": "italic", ...HALO } };
const HEIGHT = 11;
/** With less than this share of the width that it needs, a note lies over what is in its way and stays legible. */
const LEAST_SHARE = 0.6;
/** The rows, from its own, in which a note looks for free space. */
const DETOURS = [0, 0.5, -0.5, 1, -1, 1.5, -1.5, 2, -2];

/** A note stands at its place, or just above or below it where something is in the way. */
export function drawNote(note: FuplaNote, space: Space): string {
  if (note.text.trim() === "") return "";
  // A note hangs from its point by its top left corner, and is two rows high.
  const { x, y } = pixels({ x: note.x, y: note.y + 1 });
  const needed = textWidth(note.text, STYLE);
  const areaAt = (rows: number, width: number): Area => {
    const top = y + rows * UNIT - HEIGHT / 2;
    return { left: x, top, right: x + width, bottom: top + HEIGHT };
  };
  const widthAt = (rows: number): number =>
    space.isFree(areaAt(rows, 1)) ? Math.min(needed, space.room({ x, y: y + rows * UNIT }, 1, HEIGHT) - 2) : 0;
  const rows = DETOURS.reduce((best, candidate) => (widthAt(candidate) > widthAt(best) ? candidate : best));
  const width = widthAt(rows) >= needed * LEAST_SHARE ? widthAt(rows) : needed;
  space.take(areaAt(rows, width));
  return label(note.text, x, y + rows * UNIT, width, STYLE);
}
