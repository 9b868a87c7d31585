import type { GeneratedLine } from "@pcd-sdk/core";
import type { WireType } from "../../model/box.ts";
import { placePins } from "../../model/geometry.ts";
import type { Temporaries, TemporaryMedium } from "../il/temporaries.ts";
import { fromRoot, type Operand } from "../symbols/operand.ts";
import type { Unit } from "../unit.ts";
import type { ConnectorEnd, PinEnd, Wire } from "./netlist.ts";

const MEDIA: Readonly<Record<WireType, TemporaryMedium>> = { binary: "F", integer: "R", float: "R FLOAT" };

/** The symbol of a reading connector, if boxes can take it as it is. */
export function directSource({ source, type }: Wire): Operand | undefined {
  if (source.kind !== "connector" || source.inverted) return undefined;
  const medium = source.operand.type;
  const needsCopy = medium === "K" || medium === "T" || medium === "C";
  return needsCopy && (type !== "binary" || medium === "K") ? undefined : source.operand;
}

function pinPoint({ bound: { box }, pin }: PinEnd): { box: number; x: number; y: number } {
  const { x, y } = placePins(box, "output").find((placed) => placed.pin === pin.pin && placed.slot === pin.slot) ?? box;
  return { box: box.id, x, y };
}

/** Keeps the values of a page's wires from their source to their last reader, and moves them to and from connectors. */
export class WireStore {
  readonly #held = new Map<Wire, { readonly operand: string; uses: number }>();
  readonly #page: number;
  readonly #temporaries: Temporaries;
  readonly #unit: Unit;

  constructor(page: number, temporaries: Temporaries, unit: Unit) {
    this.#page = page;
    this.#temporaries = temporaries;
    this.#unit = unit;
  }

  /** A flag or register for the output of a box. */
  take(type: WireType): string {
    return this.#temporaries.take(MEDIA[type]);
  }

  /** The operand that holds a wire. The first reader of a constant, a timer or an inverted connector loads it. */
  read(wire: Wire, from: GeneratedLine): string {
    const held = this.#held.get(wire);
    if (held !== undefined) return held.operand;
    const direct = directSource(wire);
    const operand = direct?.text ?? this.take(wire.type);
    if (direct === undefined && wire.source.kind === "connector") this.#load(wire.source, wire.type, operand, from);
    this.hold(wire, operand, direct !== undefined);
    return operand;
  }

  /** Records that `operand` has the wire's value from here on. */
  hold(wire: Wire, operand: string, isSymbol: boolean): void {
    const { code, probes } = this.#unit;
    this.#held.set(wire, { operand, uses: wire.readers.length + 1 });
    if (wire.index === undefined || operand.startsWith("=")) return;
    const stable = isSymbol || !this.#temporaries.reuses;
    probes.push({
      page: this.#page,
      wire: wire.index,
      type: wire.type,
      symbol: fromRoot(operand),
      line: code.lines.length,
      stable,
      ...(wire.source.kind === "pin" && !wire.source.inverted && { source: pinPoint(wire.source) }),
    });
  }

  /** Ends one use of a wire. Each reader is one, and its writing connectors together are one. */
  release(wire: Wire): void {
    const held = this.#held.get(wire);
    if (held === undefined) return;
    held.uses -= 1;
    const isNeverWritten = wire.source.kind === "connector" && wire.writers.length === 0;
    if (held.uses === (isNeverWritten ? 1 : 0)) this.#temporaries.release(held.operand);
  }

  /** Copies a wire to connectors. */
  write(wire: Wire, writers: readonly ConnectorEnd[], from: GeneratedLine): void {
    const { code } = this.#unit;
    const value = this.read(wire, from);
    if (wire.type === "binary") {
      let accuIsInverted: boolean | undefined;
      for (const { operand, inverted } of writers) {
        if (accuIsInverted === undefined) code.instruction(from, inverted ? "STL" : "STH", value);
        else if (accuIsInverted !== inverted) code.instruction(from, "ACC", "C");
        accuIsInverted = inverted;
        code.instruction(from, "OUT", operand.text);
      }
    } else {
      for (const { operand } of writers) code.instruction(from, "COPY", value, operand.text);
    }
    this.release(wire);
  }

  #load({ operand, inverted }: ConnectorEnd, type: WireType, target: string, from: GeneratedLine): void {
    const { code } = this.#unit;
    if (type !== "binary") {
      if (operand.type === "K") this.#loadConstant(operand, type, target, from);
      else code.instruction(from, "COPY", operand.text, target);
      return;
    }
    if (operand.type !== "K") {
      code.instruction(from, inverted ? "STL" : "STH", operand.text);
    } else if (operand.value !== undefined) {
      code.instruction(from, "ACC", (operand.value !== 0) !== inverted ? "H" : "L");
    } else {
      const register = this.#temporaries.scratch("R");
      this.#loadConstant(operand, "integer", register, from);
      code.instruction(from, "CMP", register, "K 0");
      code.instruction(from, "ACC", "Z");
      if (!inverted) code.instruction(from, "ACC", "C");
    }
    code.instruction(from, "OUT", target);
  }

  #loadConstant(constant: Operand, type: WireType, target: string, from: GeneratedLine): void {
    const { code } = this.#unit;
    code.instruction(from, constant.isParameter ? "LDL" : "LD", target, constant.text);
    if (type !== "float" || constant.format !== undefined) return;
    if (constant.isOpaque) code.line(`$IFN @ISFLOAT(${constant.text})`, from);
    code.instruction(from, "IFP", target, "0");
    if (constant.isOpaque) code.line("$ENDIF", from);
  }
}
