import type { Position } from "@pcd-sdk/core";
import type { Statement } from "../code/statements.ts";
import { positionAt, type Unit } from "../unit.ts";
import { type Check, type CheckContext, describeOperand } from "./check-context.ts";

/** Where an instruction stands, as far as it tells whether it runs. */
interface Place {
  readonly block: string;
  /** Instructions of one stretch have no jump and no jump target between them. */
  readonly stretch: number;
  readonly canBeSkipped: boolean;
}

interface Write extends Place {
  readonly subject: string;
  readonly at: Position;
}

const EVERY_CYCLE = "COB";
const ON_EVENT = "XOB";

/**
 * Of two OUTs to one output, the later undoes the earlier. That is meant where they take turns: in steps, in XOBs, in
 * the branches of a jump, or in blocks that are both called on a condition.
 */
export function checkDoubleOutputs({ findings }: CheckContext): Check {
  const flow = new Flow();
  const writes = new Map<number, Write[]>();
  const sureCalls = new Map<string, string[]>();
  return {
    visit(unit, statement, accesses) {
      const first = accesses[0];
      const { info, condition, line } = statement;
      flow.advance(unit, statement);
      if (!first) return;
      if ((info.base === "CPB" || info.base === "CFB") && !condition && !flow.place.canBeSkipped) {
        append(sureCalls, flow.place.block, `${first.type} ${first.address}`);
      } else if (info.mnemonic === "OUT" && first.type !== "F") {
        append(writes, first.address, {
          ...flow.place,
          subject: describeOperand(unit, statement, first),
          at: positionAt(unit, line),
        });
      }
    },
    finish() {
      const cyclic = reachable(sureCalls, EVERY_CYCLE);
      const onEvent = reachable(sureCalls, ON_EVENT);
      for (const all of writes.values()) {
        const regular = all.filter(({ block }) => cyclic.has(block) || !onEvent.has(block));
        for (const [earlier, later] of clashes(regular, cyclic)) {
          findings.addClash(
            "link/output-written-twice",
            `${later.subject} is written by OUT in two places`,
            later.at,
            earlier.at,
          );
        }
      }
    },
  };
}

/** Each write with an earlier one that runs in the same cycle. */
function clashes(writes: readonly Write[], cyclic: ReadonlySet<string>): [Write, Write][] {
  const firsts = new Map<string, Write>();
  return writes.flatMap((write): [Write, Write][] => {
    const { block, stretch, canBeSkipped } = write;
    const isSure = !canBeSkipped && cyclic.has(block);
    const rivals = [isSure ? "any" : "sure", canBeSkipped ? `sure in ${block}` : `any in ${block}`, `${stretch}`];
    const earlier = rivals.map((key) => firsts.get(key)).find(Boolean);
    const roles = [
      "any",
      `any in ${block}`,
      `${stretch}`,
      canBeSkipped ? "" : `sure in ${block}`,
      isSure ? "sure" : "",
    ];
    for (const role of roles) firsts.set(role, firsts.get(role) ?? write);
    return earlier ? [[earlier, write]] : [];
  });
}

/** Follows blocks, segments and jumps through the instructions of the modules. */
class Flow {
  #unit: Unit | undefined;
  #nextSection = 0;
  #block = "";
  #stretch = 0;
  #line = 0;
  #skippedUntil = 0;
  readonly #targets = new Set<number>();

  get place(): Place {
    return { block: this.#block, stretch: this.#stretch, canBeSkipped: this.#line < this.#skippedUntil };
  }

  advance(unit: Unit, { line, info, operands }: Statement): void {
    if (unit !== this.#unit) this.#nextSection = 0;
    this.#unit = unit;
    this.#line = line;
    const { sections } = unit.module;
    while ((sections[this.#nextSection]?.start ?? Infinity) <= line) {
      this.#enter(sections[this.#nextSection++]?.kind === "cob-segment" ? EVERY_CYCLE : ON_EVENT);
    }
    const value = operands[0]?.value ?? 0;
    if (info.opens)
      this.#enter(info.opens === EVERY_CYCLE || info.opens === ON_EVENT ? info.opens : `${info.opens} ${value}`);
    if (this.#targets.has(line)) this.#stretch++;
    if (info.base !== "JR" && info.base !== "JPD" && info.base !== "JPI") return;
    const target = info.base === "JR" ? line + value : Infinity;
    this.#stretch++;
    this.#targets.add(target);
    this.#skippedUntil = Math.max(this.#skippedUntil, target);
  }

  #enter(block: string): void {
    this.#block = block;
    this.#stretch++;
    this.#skippedUntil = 0;
    this.#targets.clear();
  }
}

function reachable(calls: ReadonlyMap<string, readonly string[]>, start: string): Set<string> {
  const found = new Set([start]);
  for (const block of found) {
    for (const called of calls.get(block) ?? []) found.add(called);
  }
  return found;
}

function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}
