import type { FBoxDefinition, PinNotations } from "../../fboxes/definition.ts";
import { describePin } from "../../fboxes/notation.ts";
import type { FuplaBox, FuplaPin, WireType } from "../../model/box.ts";

/** One pin of an instance, after stretching. */
export interface BoundPin {
  /** The key in the definition. */
  readonly key: string;
  readonly isStretched: boolean;
  /** For messages: `time`, or `in[2]` of a stretched pin. */
  readonly name: string;
  readonly type: WireType;
  /** What the ends of nets call it by. */
  readonly pin: number;
  readonly slot: number;
}

export interface BoundPins {
  readonly inputs: readonly BoundPin[];
  readonly outputs: readonly BoundPin[];
}

/**
 * Pairs the pins of a box with those of its definition, from top to bottom. It compares them after stretching, so a
 * variant with two fixed inputs fits a definition that stretches. Absent if they differ.
 */
export function matchPins(box: FuplaBox, definition: FBoxDefinition): BoundPins | undefined {
  const { min, max } = definition.stretch ?? { min: 1, max: 1 };
  const stretch = box.stretch?.count ?? 1;
  const count = countRepetitions(box, stretch, definition);
  if (!Number.isInteger(count) || count < min || count > max) return undefined;
  const inputs = matchSide(box.inputs, stretch, definition.inputs, count);
  const outputs = matchSide(box.outputs, stretch, definition.outputs, count);
  return inputs && outputs && { inputs, outputs };
}

function countRepetitions(box: FuplaBox, stretch: number, { inputs, outputs }: FBoxDefinition): number {
  const total = [...box.inputs, ...box.outputs].reduce((sum, pin) => sum + (pin.repeated ? stretch : 1), 0);
  const defined = [...Object.values(inputs), ...Object.values(outputs)].map(describePin);
  const stretched = defined.filter((pin) => pin.stretched).length;
  if (stretched === 0) return total === defined.length ? 1 : 0;
  return (total - (defined.length - stretched)) / stretched;
}

function matchSide(
  pins: readonly FuplaPin[],
  stretch: number,
  notations: PinNotations,
  count: number,
): BoundPin[] | undefined {
  const found = pins.flatMap(({ name, type, repeated }, pin) =>
    Array.from({ length: repeated ? stretch : 1 }, (_, slot) => ({ label: name.toLowerCase(), type, pin, slot })),
  );
  const wanted = Object.entries(notations).flatMap(([key, notation]) => {
    const facts = describePin(notation);
    return Array.from({ length: facts.stretched ? count : 1 }, (_, n) => ({ ...facts, key, n }));
  });
  if (found.length !== wanted.length) return undefined;
  const labels = new Set(wanted.map(({ label }) => label.toLowerCase()));
  const bound: BoundPin[] = [];
  for (const [index, { key, n, label, type, stretched }] of wanted.entries()) {
    const pin = found[index];
    // Labels change with PG5's language, but one that belongs to another pin means that the order differs.
    if (pin?.type !== type || (pin.label !== label.toLowerCase() && labels.has(pin.label))) return undefined;
    bound.push({
      key,
      isStretched: stretched,
      name: stretched ? `${key}[${n}]` : key,
      type,
      pin: pin.pin,
      slot: pin.slot,
    });
  }
  return bound;
}

export function describeMismatch(box: FuplaBox, { inputs, outputs, stretch }: FBoxDefinition): string {
  const notation = (pin: FuplaPin): string => `${pin.name}_${pin.repeated ? "N" : ""}${pin.type[0]?.toUpperCase()}`;
  const sides = (left: readonly string[], right: readonly string[]): string =>
    `(${left.join(" ")}) -> (${right.join(" ")})`;
  const found = sides(box.inputs.map(notation), box.outputs.map(notation));
  const wanted = sides(Object.values(inputs), Object.values(outputs));
  const stretched = box.stretch ? ` stretched to ${box.stretch.count}` : "";
  const range = stretch ? ` stretched to ${stretch.min}..${stretch.max}` : "";
  return `its pins are ${found}${stretched}, but the definition has ${wanted}${range}`;
}
