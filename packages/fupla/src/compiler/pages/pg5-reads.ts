import type { Netlist, PinEnd, Wire } from "./netlist.ts";
import { directSource } from "./wire-store.ts";

/**
 * Rewires a page so that its boxes read what they read in PG5's build. It shows only where a symbol changes between
 * two boxes of the page.
 */
export function withPg5Reads(netlist: Netlist): Netlist {
  const wires = netlist.wires.flatMap((wire) =>
    wire.source.kind === "pin" ? readThroughSymbol(wire) : invertOnce(wire),
  );
  const byPin = new Map(netlist.byPin);
  for (const wire of wires) {
    for (const end of [wire.source, ...wire.readers]) {
      if (end.kind === "pin") byPin.set(end.pin, { wire, inverted: end.inverted });
    }
  }
  return { wires, byPin };
}

/** The first symbol that a wire writes is the wire: later boxes read that symbol, unless they invert it. */
function readThroughSymbol(wire: Wire): Wire[] {
  const carrier = wire.writers.find(({ inverted }) => !inverted);
  const [inverted, plain] = splitReaders(wire);
  if (carrier === undefined || plain.length === 0 || !["O", "F", "R"].includes(carrier.operand.type ?? ""))
    return [wire];
  const source = { ...carrier, isSource: true };
  return [
    { ...wire, readers: inverted },
    { index: undefined, type: wire.type, source, readers: plain, writers: [] },
  ];
}

/** A symbol is inverted once, for the first box that wants it so. */
function invertOnce(wire: Wire): Wire[] {
  const [inverted, plain] = splitReaders(wire);
  if (inverted.length < 2 || wire.writers.length > 0 || directSource(wire) === undefined) return [wire];
  const readers = inverted.map((end) => ({ ...end, inverted: false }));
  return [
    { ...wire, readers: plain },
    { ...wire, index: undefined, source: { ...wire.source, inverted: true }, readers },
  ];
}

function splitReaders({ readers }: Wire): [inverted: PinEnd[], plain: PinEnd[]] {
  return [readers.filter(({ inverted }) => inverted), readers.filter(({ inverted }) => !inverted)];
}
