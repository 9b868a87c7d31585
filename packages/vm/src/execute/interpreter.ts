import type { Statement } from "../code/code.ts";
import * as table from "../code/op.ts";
import { raiseInvalidInstruction, setError } from "../machine/exceptions.ts";
import type { Machine } from "../machine/machine.ts";
import * as memory from "../machine/memory.ts";
import { bindOperands } from "./bind.ts";
import { runHandler } from "./handlers.ts";
import { NEGATIVE_COUNT, OVERFLOW } from "./operations.ts";

// Local copies, because a bundler or test runner may turn each use of an import into a call.
const { LINES_SHIFT, NEEDS_BINDING, OP_MASK, Op, passes, ROW_SIZE } = table;
const { ACCU, BRANCH_TRUE, BUDGET, ERROR, PC, RESULT, TIMER_BASE } = memory;
const INT_MAX = 0x7fff_ffff;

/** Runs instructions until the budget in memory is down to `floor`, or one of them ends the slice. */
export function interpret(machine: Machine, floor = 0): void {
  while (machine.get(BUDGET) > floor) runUntilExit(machine, floor);
}

/**
 * The hot loop. It keeps the registers in locals, and returns after anything that needs them in memory: a handler or
 * a fault. `a`, `b` and `c` are the operands of the instruction's row.
 */
function runUntilExit(machine: Machine, floor: number): void {
  const { words } = machine;
  const { ops, statements } = machine.code;
  let pc = words[PC] as number;
  let accu = words[ACCU] as number;
  let branchTrue = words[BRANCH_TRUE] as number;
  let budget = words[BUDGET] as number;
  let line = pc;
  let op: number = Op.Nop;
  let fault: string | undefined;

  running: while (budget > floor) {
    line = pc;
    const row = line * ROW_SIZE;
    const head = ops[row] as number;
    let a = ops[row + 1] as number;
    let b = ops[row + 2] as number;
    let c = ops[row + 3] as number;
    op = head & OP_MASK;
    pc += head >> LINES_SHIFT;
    budget -= head >> LINES_SHIFT;

    if (head & NEEDS_BINDING && op !== Op.Handler) {
      machine.line = line;
      words[BUDGET] = budget;
      const bound = bindOperands(machine, statements[line] as Statement);
      budget = words[BUDGET] as number;
      if (!bound) continue;
      a = bound[0] ?? 0;
      b = bound[1] ?? 0;
      c = bound[2] ?? 0;
    }

    // Literal labels let the engine build a jump table; `satisfies` keeps them true to `Op`.
    switch (op) {
      case 2 satisfies typeof Op.Nop:
        break;
      case 3 satisfies typeof Op.Sth:
        accu = words[a] ? 1 : 0;
        branchTrue = 0;
        break;
      case 4 satisfies typeof Op.Stl:
        accu = words[a] ? 0 : 1;
        branchTrue = 0;
        break;
      case 5 satisfies typeof Op.Anh:
        if (!words[a]) accu = branchTrue;
        break;
      case 6 satisfies typeof Op.Anl:
        if (words[a]) accu = branchTrue;
        break;
      case 7 satisfies typeof Op.Orh:
        branchTrue = accu;
        if (words[a]) accu = 1;
        break;
      case 8 satisfies typeof Op.Orl:
        branchTrue = accu;
        if (!words[a]) accu = 1;
        break;
      case 9 satisfies typeof Op.Xor:
        if (words[a]) accu ^= 1;
        branchTrue = 0;
        break;
      case 10 satisfies typeof Op.Out:
        words[a] = accu;
        break;
      case 11 satisfies typeof Op.Set:
        if (accu) words[a] = 1;
        break;
      case 12 satisfies typeof Op.Res:
        if (accu) words[a] = 0;
        break;
      case 13 satisfies typeof Op.Com:
        words[a] = (words[a] as number) ^ accu;
        break;
      case 14 satisfies typeof Op.Dyn: {
        const before = words[a];
        words[a] = accu;
        if (before) accu = 0;
        branchTrue = 0;
        break;
      }
      case 15 satisfies typeof Op.Acc:
        accu = passes(a, accu, words[RESULT] as number, words[ERROR] as number) ? 1 : 0;
        branchTrue = 0;
        break;
      case 16 satisfies typeof Op.Jump:
        if (passes(a, accu, words[RESULT] as number, words[ERROR] as number)) pc = b;
        break;
      case 17 satisfies typeof Op.Load:
        if (a >= TIMER_BASE && !accu) break;
        if (a >= TIMER_BASE && b < 0) {
          fault = NEGATIVE_COUNT;
          break running;
        }
        words[a] = b;
        break;
      case 18 satisfies typeof Op.Copy: {
        const value = words[a] as number;
        if (b >= TIMER_BASE && value < 0) {
          fault = NEGATIVE_COUNT;
          break running;
        }
        words[b] = words[RESULT] = value;
        break;
      }
      case 19 satisfies typeof Op.Inc:
      case 20 satisfies typeof Op.Dec: {
        if (a >= TIMER_BASE && !accu) break;
        const exact = (words[a] as number) + (op === Op.Inc ? 1 : -1);
        // A register wraps round, but a counter stays at its limit.
        const value = a >= TIMER_BASE ? Math.max(0, Math.min(exact, INT_MAX)) : exact | 0;
        words[a] = words[RESULT] = value;
        words[ERROR] = 0;
        // Real programs keep counting down a counter that is already 0, and that is no fault.
        if (value === exact || exact === -1) break;
        fault = OVERFLOW;
        break running;
      }
      case 21 satisfies typeof Op.Add:
      case 22 satisfies typeof Op.Sub: {
        const exact = (words[a] as number) + (op === Op.Add ? (words[b] as number) : 0 - (words[b] as number));
        words[c] = words[RESULT] = exact;
        words[ERROR] = 0;
        if (exact === (exact | 0)) break;
        fault = OVERFLOW;
        break running;
      }
      case 23 satisfies typeof Op.Mul: {
        const exact = (words[a] as number) * (words[b] as number);
        const low = Math.imul(words[a] as number, words[b] as number);
        words[c] = words[RESULT] = low;
        words[ERROR] = 0;
        if (exact === low) break;
        fault = OVERFLOW;
        break running;
      }
      case 24 satisfies typeof Op.Cmp:
        words[RESULT] = Math.sign((words[a] as number) - (words[b] as number));
        words[ERROR] = 0;
        break;
      default:
        break running;
    }
  }

  words[PC] = pc;
  words[ACCU] = accu;
  words[BRANCH_TRUE] = branchTrue;
  words[BUDGET] = budget;
  machine.line = line;
  if (op === Op.Handler) runHandler(machine, statements[line] as Statement);
  else if (op === Op.Invalid) raiseInvalidInstruction(machine, describeInvalid(machine, line));
  else if (fault) setError(machine, fault);
}

function describeInvalid({ program }: Machine, line: number): string {
  const word = program.code[line];
  if (word === undefined) return "The program jumped or ran out of its block";
  return `The word ${word.toString(16).toUpperCase().padStart(8, "0")}H is not an instruction that can run here`;
}
