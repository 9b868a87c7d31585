import type { Position, SymbolType } from "@pcd-sdk/core";
import { BYTES_PER_PROGRAM_LINE, sizeOf } from "@pcd-sdk/core/internal";
import type { LinkMap } from "@pcd-sdk/symbols";
import type { Findings } from "../findings.ts";
import type { Settings } from "../settings/settings.ts";
import { type Check, type CheckContext, positionOfOperand } from "./check-context.ts";

/** Every address must exist on the CPU, and timers and counters must lie on their side of the partition. */
export function checkLimits({ symbols, origins, settings, findings }: CheckContext): Check {
  const { sizes, cpu, lastTimer } = settings;
  const isOutside = (type: SymbolType, address: number, count: number): boolean =>
    address < 0 || address + count > sizes[type];
  const report = (subject: string, type: SymbolType, address: number, count: number, at: Position): void => {
    const range = count > 1 ? `${address}..${address + count - 1}` : address;
    const owner = cpu ? `the ${cpu.type}` : "any PCD";
    findings.add(
      "link/beyond-cpu",
      `${subject} ${type} ${range}, outside ${type} 0..${sizes[type] - 1} of ${owner}`,
      at,
    );
  };
  for (const [index, symbol] of symbols.entries()) {
    const { name, type, address = 0 } = symbol;
    const at = origins[index]?.source.position;
    if (type === undefined || type === "K" || !at) continue;
    const size = sizeOf(symbol);
    if (isOutside(type, address, size)) {
      report(`${name} is`, type, address, size, at);
    } else if (type === "T" ? address + size - 1 > lastTimer : type === "C" && address <= lastTimer) {
      const message = `${name} is ${type} ${address}, but the timers end at ${lastTimer}, so it acts as a ${type === "T" ? "counter" : "timer"}`;
      findings.add("link/timer-partition", message, at, "Change its address, or the last timer in the build options.");
    }
  }
  return {
    visit(unit, statement, accesses) {
      // An instruction that runs over the end of a medium is a fault at run time, with the error flag.
      for (const { type, address, operand } of accesses) {
        if (isOutside(type, address, 1))
          report("The operand is", type, address, 1, positionOfOperand(unit, statement, operand));
      }
    },
  };
}

export function checkMemory(
  { codeLines, textBytes, extensionBytes }: LinkMap,
  { cpu }: Settings,
  findings: Findings,
  at: Position,
): void {
  const { programKb, ramKb } = cpu?.memory ?? {};
  const programBytes = codeLines * BYTES_PER_PROGRAM_LINE + textBytes;
  const needs = [
    { what: "The program needs", bytes: programBytes, kb: programKb },
    { what: "The RAM texts and DBs need", bytes: extensionBytes, kb: ramKb ?? programKb },
  ];
  for (const { what, bytes, kb = Infinity } of needs) {
    if (bytes > kb * 1024)
      findings.add("link/out-of-memory", `${what} ${bytes} bytes, and the ${cpu?.type} has ${kb * 1024}`, at);
  }
}
