import { formatAddress } from "@pcd-sdk/core";
import type { ProgramModule } from "@pcd-sdk/isa";
import type { CrossReference } from "@pcd-sdk/linker";

/** A digital input or output. */
export interface IoPoint {
  readonly type: "I" | "O";
  readonly address: number;
  /** Empty if nothing names it. */
  readonly name: string;
}

/** The inputs and outputs that a program names, uses or has mapped to flags, by address. */
export function listIoPoints({ data }: CrossReference, modules: readonly ProgramModule[] = []): IoPoint[] {
  const used = data.flatMap(({ type, address, names }) =>
    type === "I" || type === "O" ? [{ type, address, name: names.find((name) => !isGenerated(name)) ?? "" }] : [],
  );
  const byAddress = new Map([...modules.flatMap(mappedPoints), ...used].map((point) => [formatAddress(point), point]));
  // Inputs and outputs share their addresses, and an output that is read looks like an input in the code.
  const isOutputRead = ({ type, address, name }: IoPoint): boolean =>
    type === "I" && name === "" && byAddress.has(formatAddress({ type: "O", address }));
  return [...byAddress.values()].filter((point) => !isOutputRead(point)).sort((a, b) => a.address - b.address);
}

function mappedPoints({ base, inputs, outputs, mappings }: ProgramModule): IoPoint[] {
  return mappings
    .filter(({ signal }) => signal === "digital")
    .flatMap(({ direction, symbol, type }) =>
      (direction === "input" ? inputs : outputs).map((offset) => ({
        type: direction === "input" ? ("I" as const) : ("O" as const),
        address: base + offset,
        name: type === "F" ? `${symbol}[${offset}]` : `${symbol}, bit ${offset}`,
      })),
    );
}

/** Whether a compiler made the name for its own use. */
export function isGenerated(name: string): boolean {
  return name.startsWith("__");
}
