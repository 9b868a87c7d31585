import type { Code } from "../code/code.ts";
import { interpret } from "../execute/interpreter.ts";
import type { Machine } from "../machine/machine.ts";
import { BUDGET, PC, type WasmMemory } from "../machine/memory.ts";
import { compile } from "./compile.ts";
import type { CompiledProgram, EntryTables } from "./tier.ts";

// A program is compiled once interpreting it has taken about as long as compiling will, so neither a short run nor a
// long one loses much. Both figures are program lines interpreted.
const COST_OF_COMPILING = 4_000_000;
const COST_PER_PROGRAM_LINE = 1000;

/** The part of WebAssembly that is used here. Node's types do not declare it. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: { pcd: { memory: WasmMemory } }) => { exports: { run: () => void } };
};

/** What all the PCDs that run one program have in common. */
interface Usage {
  linesUntilCompiled: number;
  compiled?: EntryTables & { readonly module: object };
}

const usages = new WeakMap<Code, Usage>();

/** Runs instructions until the budget in memory is used up, or one of them ends the slice. */
export function runInBestTier(machine: Machine): void {
  const { code, compiled } = machine;
  if (machine.tier === "interpreter" || machine.listeners.monitors.length > 0) interpret(machine);
  else if (compiled?.code === code) runCompiled(machine, compiled);
  else warmUp(machine, usageOf(code));
}

/** Interprets what compiled code leaves: a rare instruction, a fault, or the last lines of the budget. */
function runCompiled(machine: Machine, { run, entries, stretches }: CompiledProgram): void {
  while (machine.get(BUDGET) > 0) {
    if (entries[machine.get(PC)]) run();
    interpret(machine, Math.max(0, machine.get(BUDGET) - (stretches[machine.get(PC)] ?? 1)));
  }
}

function warmUp(machine: Machine, usage: Usage): void {
  if (machine.tier === "compiled" || usage.linesUntilCompiled <= 0) {
    machine.compiled = instantiate(machine, usage);
    if (!machine.compiled) machine.tier = "interpreter";
    runInBestTier(machine);
    return;
  }
  const startUs = machine.nowUs;
  interpret(machine);
  usage.linesUntilCompiled -= machine.nowUs - startUs;
}

function usageOf(code: Code): Usage {
  let usage = usages.get(code);
  if (!usage) {
    usage = { linesUntilCompiled: COST_OF_COMPILING + COST_PER_PROGRAM_LINE * code.statements.length };
    usages.set(code, usage);
  }
  return usage;
}

/** Undefined if the engine has no WebAssembly, or does not allow code to be generated. */
function instantiate({ code, wasm: memory }: Machine, usage: Usage): CompiledProgram | undefined {
  if (!memory) return undefined;
  try {
    if (!usage.compiled) {
      const { bytes, ...tables } = compile(code);
      usage.compiled = { ...tables, module: new WebAssembly.Module(bytes) };
    }
    const { module, entries, stretches } = usage.compiled;
    return { code, entries, stretches, run: new WebAssembly.Instance(module, { pcd: { memory } }).exports.run };
  } catch {
    return undefined;
  }
}
