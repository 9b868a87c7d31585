import type { FuplaBox } from "../model/box.ts";
import type { FuplaSymbol } from "../model/document.ts";
import { boxHeight, placePins, ROW_HEIGHT } from "../model/geometry.ts";
import { symbolLabel } from "./draw-connector.ts";
import { wirePath } from "./draw-net.ts";
import { type Area, areaBetween, type Space } from "./space.ts";
import { COLORS, element, tooltip, UNIT } from "./svg.ts";
import { label, textWidth, wrappedLabel } from "./text.ts";

const PADDING = 4;
const CORNER = 3;
const ROW = ROW_HEIGHT * UNIT;
const PIN_STYLE = { size: 10 };
const FACE_SIZE = 11;
const SIGN_SIZE = 14;
const NAME_HEIGHT = 11;
const EDGE_MARK = 5;
const ADJUST_MARK = 7;
const FIELD_HEIGHT = 18;

function drawFace(box: FuplaBox, { left, top, right, bottom }: Area): string[] {
  const face = box.face.replaceAll("&&", "&");
  const hasPinNames = [...box.inputs, ...box.outputs].some(({ name }) => name !== "");
  const hasEdge = box.inputs.some(({ edge, name }) => edge && name === "");
  const room = right - left - 2 * PADDING - (hasEdge ? 2 * EDGE_MARK : 0);
  const middle = (left + right) / 2;
  if (face === "") return hasPinNames ? [] : [drawThroughLines(box)];
  if (!hasPinNames) {
    const y = (top + bottom - box.constants.length * ROW) / 2;
    return [
      label(face, middle, y, room, { size: face.length > 2 ? FACE_SIZE : SIGN_SIZE, bold: true, anchor: "middle" }),
    ];
  }
  const isLeft = box.faceAlignment === "left";
  const bar = { x: left + 1, y: top + 1, width: Math.max(0, right - left - 2), height: ROW - 3, rx: CORNER - 1 };
  return [
    element("rect", { ...bar, fill: COLORS.title }),
    label(face, isLeft ? left + PADDING : middle, top + UNIT, room, {
      size: FACE_SIZE,
      bold: true,
      anchor: isLeft ? "start" : "middle",
    }),
  ];
}

/** A box without any text passes its inputs on. */
function drawThroughLines(box: FuplaBox): string {
  const rows = new Set(placePins(box, "output").map(({ y }) => y));
  const through = placePins(box, "input").filter(({ y }) => rows.has(y));
  const wires = through.map((from) => ({ from, to: { x: from.x + box.width, y: from.y } }));
  return element("path", { d: wirePath(wires), stroke: COLORS.faint, "stroke-dasharray": "2 2" });
}

function drawPins(box: FuplaBox, { left, right }: Area): string[] {
  const inputs = placePins(box, "input");
  const outputs = placePins(box, "output");
  const indent = (pin: number): number => (box.inputs[pin]?.edge ? EDGE_MARK : 0);
  const needed = new Map<number, number>();
  for (const { y, label: text } of [...inputs, ...outputs])
    needed.set(y, (needed.get(y) ?? 0) + textWidth(text, PIN_STYLE));
  const free = right - left - 3 * PADDING - (box.inputs.some(({ edge }) => edge) ? EDGE_MARK : 0);
  // The two labels of a row share its width in proportion to their needs.
  const draw = (text: string, x: number, y: number, anchor: "start" | "end"): string =>
    text &&
    label(text, x, y * UNIT, (free * textWidth(text, PIN_STYLE)) / (needed.get(y) ?? 1), { ...PIN_STYLE, anchor });
  const edgeMark = (y: number): string =>
    element("path", {
      d: `M${left} ${y * UNIT - 4}l${EDGE_MARK} 4l${-EDGE_MARK} 4`,
      fill: "none",
      stroke: COLORS.frame,
    });
  return [
    ...inputs.filter(({ pin }) => indent(pin) > 0).map(({ y }) => edgeMark(y)),
    ...inputs.map(({ label: text, pin, y }) => draw(text, left + PADDING + indent(pin), y, "start")),
    ...outputs.map(({ label: text, y }) => draw(text, right - PADDING, y, "end")),
  ];
}

function drawConstants(
  box: FuplaBox,
  { left, right, bottom }: Area,
  symbols: ReadonlyMap<number, FuplaSymbol>,
): string[] {
  const longestName = box.constants.reduce((most, { name }) => Math.max(most, textWidth(name, PIN_STYLE)), 0);
  const nameRoom = Math.min(longestName, (right - left) / 3);
  const fieldLeft = left + 2 * PADDING + nameRoom;
  const width = Math.max(0, right - PADDING - fieldLeft);
  return box.constants.flatMap(({ name, symbolId }, index) => {
    const y = bottom - (box.constants.length - index) * ROW + UNIT;
    const symbol = symbolId === undefined ? undefined : symbols.get(symbolId);
    const text = symbolLabel(symbolId, symbol);
    const attributes = symbol ? {} : { fill: COLORS.faint, "font-style": "italic" };
    const field = { x: fieldLeft, y: y - FIELD_HEIGHT / 2, width, height: FIELD_HEIGHT };
    return [
      name && label(name, left + PADDING, y, nameRoom, PIN_STYLE),
      element("rect", {
        class: "fupla-field",
        "data-symbol": symbol && text,
        ...field,
        fill: COLORS.paper,
        stroke: COLORS.rule,
      }),
      wrappedLabel(text, fieldLeft + 2, y, width - PADDING, { ...PIN_STYLE, attributes }),
    ];
  });
}

function drawName({ name, reference }: FuplaBox, area: Area, space: Space): string {
  const text = [name, reference && `ref: ${reference}`].filter((part) => part).join("  ");
  if (text === "") return "";
  const style = { size: 9, attributes: { fill: COLORS.faint } };
  const start = { x: area.left, y: area.top - NAME_HEIGHT / 2 };
  const width = Math.min(textWidth(text, style), space.room(start, 1, NAME_HEIGHT - 1) - PADDING);
  space.take({ left: area.left, top: area.top - NAME_HEIGHT, right: area.left + width, bottom: area.top });
  return label(text, start.x, start.y, width, style);
}

/** A box is drawn from what its file says, so it needs no library. */
export function drawBox(box: FuplaBox, symbols: ReadonlyMap<number, FuplaSymbol>, space: Space): string {
  const area = areaBetween({ from: box, to: { x: box.x + box.width, y: box.y + boxHeight(box) } });
  const { left, top, right, bottom } = area;
  const frame = { x: left, y: top, width: right - left, height: bottom - top, rx: CORNER };
  const isAdjustable = box.adjust.some(({ kind }) => kind !== "comment");
  const adjustMark = `M${left + 1} ${bottom - 1 - ADJUST_MARK}v${ADJUST_MARK}h${ADJUST_MARK}z`;
  return element(
    "g",
    { class: "fupla-box", "data-box": box.id, "data-macro": box.macro },
    tooltip(`${box.macro} ${box.id} (${box.family})`),
    element("rect", { ...frame, fill: COLORS.box, stroke: COLORS.frame }),
    [...drawFace(box, area), ...drawPins(box, area), ...drawConstants(box, area, symbols)].join(""),
    isAdjustable ? element("path", { class: "fupla-adjust", d: adjustMark }) : "",
    drawName(box, area, space),
  );
}
