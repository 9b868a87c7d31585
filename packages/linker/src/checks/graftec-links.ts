import type { Statement } from "../code/statements.ts";
import type { Unit } from "../unit.ts";
import { type Check, type CheckContext, positionOfOperand } from "./check-context.ts";

/** A step or transition, by its head. */
interface Element {
  readonly unit: Unit;
  readonly head: Statement;
  readonly sequence: number;
}

/** A link between a step and a transition stays inside its SB, and is listed at both ends. An SB needs a start. */
export function checkGraftecLinks({ findings }: CheckContext): Check {
  const elements = new Map<string, Element>();
  /** The heads of the SBs, and the numbers of those with an initial step or an RSB. */
  const sequences: Element[] = [];
  const started = new Set<number | undefined>();
  let sequence = 0;
  return {
    concerns: ({ opens, base }) => opens !== undefined || base === "RSB",
    visit(unit, head) {
      const { opens } = head.info;
      if (opens === "SB") sequence = head.operands[0]?.value ?? 0;
      else if (opens === "ST" || opens === "TR")
        elements.set(`${opens} ${head.operands[0]?.value}`, { unit, head, sequence });
      if (opens === "SB") sequences.push({ unit, head, sequence });
      if (head.info.base === "IST") started.add(sequence);
      if (head.info.base === "RSB") started.add(head.operands[0]?.value);
    },
    finish() {
      for (const { unit, head, sequence: number } of sequences) {
        if (started.has(number)) continue;
        const message = `SB ${number} has no initial step (IST), so it never starts`;
        findings.add("link/no-initial-step", message, positionOfOperand(unit, head, 0));
      }
      for (const [name, element] of elements) {
        for (let index = 1; index < element.head.operands.length; index++) {
          const fault = linkFault(element, index, elements);
          if (fault)
            findings.add(
              "link/broken-graftec-link",
              `${name} ${fault}`,
              positionOfOperand(element.unit, element.head, index),
            );
        }
      }
    },
  };
}

function linkFault(
  { head, sequence }: Element,
  index: number,
  elements: ReadonlyMap<string, Element>,
): string | undefined {
  const own = head.operands[0]?.value;
  const { type, value } = head.operands[index] ?? {};
  const otherName = `${head.info.opens === "ST" ? "TR" : "ST"} ${value}`;
  const other = elements.get(otherName);
  const link = `${type === "O" ? "leads to" : "comes from"} ${otherName}`;
  if (other?.sequence !== sequence) return `${link}, which is not in SB ${sequence}`;
  const back = type === "O" ? "I" : "O";
  const isListed = other.head.operands.some((operand) => operand.type === back && operand.value === own);
  return isListed ? undefined : `${link}, which lacks the line "${back} ${own}"`;
}
