import type { Program } from "@pcd-sdk/isa";
import { VirtualPcd, type VirtualPcdOptions } from "@pcd-sdk/vm";
import { expect } from "vitest";
import { machineOf } from "../../src/host/machine-of.ts";
import { saveContext } from "../../src/machine/context.ts";
import { BUDGET, CELL_COUNT } from "../../src/machine/memory.ts";

/** Whole numbers at the edges, then FFP floats, then IEEE singles: ordinary, tiny, huge, unnormalised and no number. */
export const EDGE_VALUES = [
  ...[0, 1, -1, 2, -2, 3, 7, 10, 255, 8191, 8192, 46341, 65535, 65536, 0x7ffffffe, 0x7fffffff, 0x80000000, 0x80000001],
  ...[0x80000041, 0x800000c1, 0xb3333340, 0xc90fdb42, 0x80000001, 0xffffff7f, 0xffffffff, 0xffffff5f, 0x80, 0x1234541],
  ...[0x3fc00000, 0xbf333333, 0x4b800000, 0x4f000000, 0xcf000000, 0x7f7fffff, 0x7f800000, 0xff800000, 0x7fc00000],
].map((value) => value | 0);

/** One program in the interpreter and in the compiled tier. */
export class Twins {
  readonly interpreted: VirtualPcd;
  readonly compiled: VirtualPcd;
  /** How many program lines the compiled code itself has run. */
  compiledLines = 0;

  constructor(program: Program, options: VirtualPcdOptions = {}) {
    this.interpreted = new VirtualPcd(program, { ...options, tier: "interpreter" });
    this.compiled = new VirtualPcd(program, { ...options, tier: "compiled" });
    this.both((plc) => plc.advance(0.001));
    this.#countCompiledLines();
  }

  both(act: (plc: VirtualPcd) => void) {
    act(this.interpreted);
    act(this.compiled);
  }

  /** Compares all that `saveState` stores, and says what differs. */
  expectSameState(label: string) {
    const [expected, actual] = [this.interpreted, this.compiled].map(stateOf);
    if (expected.rest !== actual.rest) expect(JSON.parse(actual.rest), label).toEqual(JSON.parse(expected.rest));
    if (expected.bytes.equals(actual.bytes)) return;
    const cell = expected.cells.findIndex((value, at) => value !== actual.cells[at]);
    expect(actual.cells[cell], `${label}, cell ${cell}`).toBe(expected.cells[cell]);
  }

  #countCompiledLines() {
    const machine = machineOf(this.compiled);
    const { compiled } = machine;
    if (!compiled) throw new Error("The program was not compiled");
    const run = () => {
      const before = machine.get(BUDGET);
      compiled.run();
      this.compiledLines += before - machine.get(BUDGET);
    };
    machine.compiled = { ...compiled, run };
  }
}

function stateOf(plc: VirtualPcd) {
  const machine = machineOf(plc);
  const cells = machine.words.subarray(0, CELL_COUNT);
  const items = [...machine.data.values()].map(({ content }) => [...content]);
  const rest = JSON.stringify([machine.state, saveContext(machine), machine.history.list(), items]);
  return { cells, bytes: Buffer.from(cells.buffer, 0, cells.byteLength), rest };
}
