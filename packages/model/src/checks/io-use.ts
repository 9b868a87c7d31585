import { checkOptions, createDiagnostic, type Diagnostic, type Position } from "@pcd-sdk/core";
import { baseAddress, type CatalogOptions, findCpu, findModule } from "@pcd-sdk/device-catalog";
import { decodeInstruction, operandAccess, type Program, type ProgramDevice, type ProgramModule } from "@pcd-sdk/isa";

/** Options of {@link checkIoUse}. */
export interface CheckIoUseOptions extends CatalogOptions {
  /** Default `error`. Choose `warning` for a PG5 project, whose configuration need not list every module. */
  readonly severity?: Diagnostic["severity"];
}

interface IoUse {
  readonly address: number;
  /** Code cannot tell an input from an output unless it writes; a symbol can. */
  readonly as?: "I" | "O";
  readonly what: string;
  readonly at: Position;
}

const ADDRESSES_PER_SLOT = baseAddress(1);
/** Higher addresses belong to the CPU itself, such as the interrupt inputs from I 8100. */
const SLOT_ADDRESSES = 1024;

/**
 * Finds I/O addresses that a program uses but its device's modules lack, or have in the other direction, and warns of
 * a write to a mapped output. Each is reported once. A device without modules, indexed operands and FB parameters are
 * not checked.
 */
export function checkIoUse(program: Program, options: CheckIoUseOptions = {}): Diagnostic[] {
  checkOptions(options, ["catalog", "severity"]);
  const { catalog } = options;
  const { device } = program;
  if (!device?.modules?.length) return [];
  const watchdog = findCpu(device.cpu, { catalog })?.watchdogAddresses ?? [];
  const slots = modulesBySlot(device, { catalog });
  const found = new Map<number, Diagnostic>();
  const codeUses = usesInCode(program);
  for (const use of [...codeUses, ...usesInSymbols(program, new Set(codeUses.map(({ address }) => address)))]) {
    if (use.address >= SLOT_ADDRESSES || watchdog.includes(use.address) || found.has(use.address)) continue;
    const diagnostic = checkUse(use, slots);
    if (diagnostic) found.set(use.address, { ...diagnostic, severity: options.severity ?? "error" });
  }
  for (const use of codeUses) {
    const diagnostic = found.has(use.address) ? undefined : checkMappedOutput(use, slots);
    if (diagnostic) found.set(use.address, diagnostic);
  }
  return [...found.values()];
}

function checkMappedOutput(
  { address, as, what, at }: IoUse,
  slots: ReadonlyMap<number, ProgramModule>,
): Diagnostic | undefined {
  const module = as === "O" ? slots.get(Math.floor(address / ADDRESSES_PER_SLOT)) : undefined;
  const mapping = module?.mappings.find(({ direction, signal }) => direction === "output" && signal === "digital");
  if (!mapping || !module?.outputs.includes(address - module.base)) return undefined;
  const message = `${what}, but the media mapping of slot ${module.slot} overwrites it after each cycle`;
  const advice = `Write its element of ${mapping.symbol} instead, or remove the mapping.`;
  return createDiagnostic("model/mapped-output", message, at, { advice });
}

function modulesBySlot({ modules = [] }: ProgramDevice, options: CatalogOptions): Map<number, ProgramModule> {
  const covered = (module: ProgramModule): [number, ProgramModule][] =>
    Array.from({ length: findModule(module.type, options)?.width ?? 1 }, (_, offset) => [module.slot + offset, module]);
  return new Map(modules.flatMap(covered));
}

function checkUse({ address, as, what, at }: IoUse, slots: ReadonlyMap<number, ProgramModule>): Diagnostic | undefined {
  const slot = Math.floor(address / ADDRESSES_PER_SLOT);
  const module = slots.get(slot);
  if (!module) return createDiagnostic("model/no-module", `${what}, but slot ${slot} is empty`, at);
  // Other modules are driven through their addresses in both directions.
  if (module.kind !== "digital" || module.inputs.length + module.outputs.length === 0) return undefined;
  const isInput = module.inputs.includes(address - module.base);
  const isOutput = module.outputs.includes(address - module.base);
  const place = `${module.type} in slot ${slot}`;
  if (!isInput && !isOutput)
    return createDiagnostic("model/no-module", `${what}, but ${place} has no channel ${address - module.base}`, at);
  if (as === undefined || (as === "I" ? isInput : isOutput)) return undefined;
  return createDiagnostic(
    "model/wrong-direction",
    `${what}, but that is an ${isInput ? "input" : "output"} of ${place}`,
    at,
  );
}

function usesInCode(program: Program): IoUse[] {
  const uses: IoUse[] = [];
  for (let line = 0; line < program.code.length; ) {
    const instruction = decodeInstruction(program.code, line);
    for (const [index, { type, value }] of instruction?.operands.entries() ?? []) {
      if (!instruction || instruction.info.indexed || (type !== "I" && type !== "O")) continue;
      const writes = ["write", "modify"].includes(operandAccess(instruction.info, instruction.operands, index));
      const what = `${instruction.info.mnemonic} ${writes ? "writes O" : "uses I/O"} ${value}`;
      uses.push({ address: value, ...(writes && { as: "O" }), what, at: positionOf(program, line) });
    }
    line += instruction?.length ?? 1;
  }
  return uses;
}

function usesInSymbols({ symbols, name: program }: Program, used: ReadonlySet<number>): IoUse[] {
  return symbols.flatMap(({ name, type, address, file = program, line = 1 }) => {
    if ((type !== "I" && type !== "O") || address === undefined || !used.has(address)) return [];
    return [{ address, as: type, what: `${name} is declared as ${type} ${address}`, at: { file, line, column: 1 } }];
  });
}

function positionOf({ sourceMap, name }: Program, line: number): Position {
  return { file: sourceMap?.files[sourceMap.file[line] ?? -1] ?? name, line: sourceMap?.line[line] || 1, column: 1 };
}
