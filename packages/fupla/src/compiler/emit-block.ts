import type { Bindings } from "./boxes/bind-all.ts";
import { Temporaries } from "./il/temporaries.ts";
import { emitConditionally } from "./pages/condition.ts";
import { emitPage } from "./pages/emit-page.ts";
import type { PlannedBlock } from "./pages/plan.ts";
import { describeOperand } from "./symbols/operand.ts";
import type { Unit } from "./unit.ts";

const BLOCK_TYPES = ["COB", "XOB", "PB", "FB"] as const;

interface BlockHead {
  readonly type: (typeof BLOCK_TYPES)[number];
  readonly number: string;
}

/** Writes a block with its pages. `prefix` opens the names of its temporaries. */
export function emitBlock(
  planned: PlannedBlock,
  prefix: string,
  bindings: Bindings,
  keepWires: boolean,
  unit: Unit,
): void {
  const { block, place, pages } = planned;
  const head = readHead(planned, prefix, unit);
  if (head === undefined) return;
  const temporaries = new Temporaries(prefix, !keepWires);
  const emitPages = (): void => {
    for (const page of pages) emitPage(page, head.type, bindings, temporaries, unit);
  };
  const emitFrame = (emitBody: () => void): void => {
    unit.code.line("");
    unit.code.instruction(place, head.type, head.number, ...(head.type === "COB" ? [`${block.supervisionTime}`] : []));
    emitBody();
    unit.code.instruction(place, `E${head.type}`);
  };
  // A block that is left out stays callable, but an empty XOB would hide its fault from the Error LED.
  if (head.type !== "XOB") emitFrame(() => emitConditionally(block, place, unit, emitPages));
  else if (!block.disabled) emitConditionally(block, place, unit, () => emitFrame(emitPages));
  temporaries.declare(unit.declarations, place);
}

function readHead({ block, place }: PlannedBlock, prefix: string, unit: Unit): BlockHead | undefined {
  if (!Number.isInteger(block.supervisionTime) || block.supervisionTime < 0) {
    unit.report.add("fupla/invalid-block", place, `${block.supervisionTime} is not a supervision time`);
    return undefined;
  }
  if (block.symbolId === undefined) {
    unit.declarations.line(`${prefix} EQU COB`, place);
    return { type: "COB", number: prefix };
  }
  const operand = unit.symbols.use(block.symbolId, place);
  if (operand === undefined) return undefined;
  const type = BLOCK_TYPES.find((candidate) => candidate === operand.type);
  if (type !== undefined) return { type, number: operand.text.replace(`${type} `, "") };
  const message = `pages belong in a COB, XOB, PB or FB, not in ${describeOperand(operand)}`;
  unit.report.add("fupla/invalid-block", place, message);
  return undefined;
}
