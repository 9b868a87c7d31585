import type { BoundBox } from "../boxes/bound-box.ts";
import { type GeneratedBox, inputMark, outputMark } from "../boxes/generate.ts";
import { type Statement, seal, sealedOperands, unsealStatement } from "../il/statements.ts";
import { mayOverlap } from "../symbols/operand.ts";
import type { ConnectorEnd, Netlist, Wire } from "./netlist.ts";
import type { PageScope } from "./scope.ts";
import { directSource } from "./wire-store.ts";

const OPPOSITES: Readonly<Record<string, string>> = {
  STH: "STL",
  STL: "STH",
  ANH: "ANL",
  ANL: "ANH",
  ORH: "ORL",
  ORL: "ORH",
};

/** By sealed operand, the indexes of the statements that mention it. */
type Mentions = ReadonlyMap<string, readonly number[]>;

/** Writes the code of a box, with the operands of its wires in the place of its pins. */
export function emitBox(bound: BoundBox, generated: GeneratedBox, scope: PageScope): void {
  const { netlist, wires, unit } = scope;
  const { box, definition, place } = bound;
  const body = [...generated.body];
  const mentions = findMentions(body);
  unit.code.note(`${definition.title} (${box.macro} ${box.id})${box.name ? ` ${box.name}` : ""}`, place);
  unit.code.statements(place, generated.segments);

  const operands = connectInputs(bound, body, mentions, scope);
  const outputs = bound.outputs.flatMap((pin, index) => {
    const wire = netlist.byPin.get(pin)?.wire;
    const isUnused = scope.temporaries.reuses && !wire?.readers.length && !wire?.writers.length;
    if (isUnused && dropFinalCopy(body, mentions.get(outputMark(index)))) return [];
    const direct = wire && directTarget(wire, mentions.get(outputMark(index)), bound, body, mentions, netlist);
    const operand = direct?.operand.text ?? wires.take(pin.type);
    operands.set(outputMark(index), operand);
    return { wire, direct, operand };
  });
  const resolve = (operand: string): string => operands.get(operand) ?? operand;
  unit.code.statements(
    place,
    body.map((statement) => unsealStatement(statement, resolve)),
  );

  for (const { wire, direct, operand } of outputs) {
    if (wire === undefined) {
      scope.temporaries.release(operand);
      continue;
    }
    if (wire.source.inverted) {
      unit.code.instruction(place, "STL", operand);
      unit.code.instruction(place, "OUT", operand);
    }
    wires.hold(wire, operand, direct !== undefined);
    wires.write(wire, direct ? [] : wire.writers, place);
  }
  for (const pin of bound.inputs) {
    const wire = netlist.byPin.get(pin)?.wire;
    if (wire !== undefined) wires.release(wire);
  }
}

function findMentions(body: readonly Statement[]): Mentions {
  const mentions = new Map<string, number[]>();
  for (const [index, statement] of body.entries()) {
    for (const operand of sealedOperands(statement)) {
      const indexes = mentions.get(operand) ?? [];
      indexes.push(index);
      mentions.set(operand, indexes);
    }
  }
  return mentions;
}

/** Removes the last statement if all it does is copy a value to an output, such as the time left on a timer. */
function dropFinalCopy(body: Statement[], writes: readonly number[] | undefined): boolean {
  const isDead = writes?.length === 1 && writes[0] === body.length - 1 && body.at(-1)?.word === "COPY";
  if (isDead) body.pop();
  return isDead;
}

/** The operand of each input. An inverted one turns STH into STL and the like in `body`, or else is copied. */
function connectInputs(bound: BoundBox, body: Statement[], mentions: Mentions, scope: PageScope): Map<string, string> {
  const operands = new Map<string, string>();
  for (const [index, pin] of bound.inputs.entries()) {
    const { wire, inverted } = scope.netlist.byPin.get(pin) ?? {};
    if (wire === undefined) continue;
    const mark = inputMark(index);
    const operand = scope.wires.read(wire, bound.place);
    operands.set(mark, operand);
    if (!inverted || invertInPlace(body, mentions.get(mark) ?? [], mark)) continue;
    const copy = scope.temporaries.scratch("F");
    scope.unit.code.instruction(bound.place, "STL", operand);
    scope.unit.code.instruction(bound.place, "OUT", copy);
    operands.set(mark, copy);
  }
  return operands;
}

function invertInPlace(body: Statement[], indexes: readonly number[], mark: string): boolean {
  const inverted = indexes.flatMap((index) => {
    const statement = body[index];
    const word = statement?.operands[0] === seal(mark) ? OPPOSITES[statement.word] : undefined;
    return statement && word ? [{ index, statement: { ...statement, word } }] : [];
  });
  if (inverted.length !== indexes.length) return false;
  for (const { index, statement } of inverted) body[index] = statement;
  return true;
}

/**
 * The connector that a box can write in place of a temporary. That takes a single write, so that the plant never
 * sees a value in between, and no later read of an input that may be the same cell.
 */
function directTarget(
  wire: Wire,
  writes: readonly number[] | undefined,
  bound: BoundBox,
  body: readonly Statement[],
  mentions: Mentions,
  { byPin }: Netlist,
): ConnectorEnd | undefined {
  const [target] = wire.writers;
  const [write] = writes ?? [];
  if (target === undefined || wire.writers.length > 1 || wire.readers.length > 0) return undefined;
  if (write === undefined || writes?.length !== 1 || body[write]?.kind !== "instruction") return undefined;
  if (target.inverted || wire.source.inverted || target.operand.isParameter) return undefined;
  if (!["O", "F", "R"].includes(target.operand.type ?? "")) return undefined;
  const isReadLater = bound.inputs.some((pin, index) => {
    const input = byPin.get(pin)?.wire;
    const symbol = input && directSource(input);
    return symbol && mayOverlap(symbol, target.operand) && (mentions.get(inputMark(index))?.at(-1) ?? 0) > write;
  });
  return isReadLater ? undefined : target;
}
