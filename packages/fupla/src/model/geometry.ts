import type { FuplaBox, FuplaPin, FuplaPinRows, PinSide, WireType } from "./box.ts";
import type { FuplaPoint } from "./page.ts";

/** One pin of a stretched box, at the point where its wire ends. */
export interface PlacedPin extends FuplaPoint {
  /** The index in the box's `inputs` or `outputs`. */
  readonly pin: number;
  readonly slot: number;
  /** The pin's name, numbered if it is repeated. Empty for a pin without a name. */
  readonly label: string;
  readonly type: WireType;
}

export const PIN_SIDES: readonly PinSide[] = ["input", "output"];

const LADDER_FAMILY = "sfupkopl";
/** The height of a title bar, of a named pin and of a constant's field. */
export const ROW_HEIGHT = 2;

function declaredPins(box: FuplaBox, side: PinSide): readonly FuplaPin[] {
  return side === "input" ? box.inputs : box.outputs;
}

export function pinRows(box: FuplaBox, side: PinSide): FuplaPinRows {
  const isNamed = declaredPins(box, side).some((pin) => pin.name !== "");
  const isBelowTitle = box.face !== "" && (isNamed || box.family === LADDER_FAMILY);
  return box.pinRows?.[side] ?? { first: isBelowTitle ? 1 + ROW_HEIGHT : 1, step: isNamed ? ROW_HEIGHT : 1 };
}

/** The pins of one side from top to bottom. All repetitions of a pin come before the next pin. */
export function placePins(box: FuplaBox, side: PinSide, rows: FuplaPinRows = pinRows(box, side)): PlacedPin[] {
  const x = side === "input" ? box.x : box.x + box.width;
  const placed: PlacedPin[] = [];
  declaredPins(box, side).forEach(({ name, type, repeated }, pin) => {
    const count = repeated ? (box.stretch?.count ?? 1) : 1;
    for (let slot = 0; slot < count; slot++) {
      const label = repeated && name !== "" ? `${name}${slot}` : name;
      placed.push({ pin, slot, label, type, x, y: box.y + rows.first + rows.step * placed.length });
    }
  });
  return placed;
}

/** Files store no height. This one holds the title, the pins, and below them a row for each constant. */
export function boxHeight(box: FuplaBox): number {
  const pinBottoms = PIN_SIDES.map((side) => (placePins(box, side).at(-1)?.y ?? box.y) + 1 - box.y);
  return Math.max(ROW_HEIGHT, ...pinBottoms) + ROW_HEIGHT * box.constants.length;
}
