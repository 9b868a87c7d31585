import { PcdError, requireRange, symbolKey } from "@pcd-sdk/core";
import type { Program, ProgramAnalogueChannel, ProgramMapping, ProgramModule } from "@pcd-sdk/isa";
import type { Machine } from "../machine/machine.ts";
import { MEDIUM_BASES } from "../machine/memory.ts";
import { clampTo, findChannel, inputSignal, rescale, type Span } from "../modules/channels.ts";

/** A mapping, with the cell of its first flag or register. */
export interface PlacedMapping extends ProgramMapping {
  readonly module: ProgramModule;
  readonly cell: number;
}

type Copy = () => void;

const INT32: Span = [-(2 ** 31), 2 ** 31 - 1];

/** The mappings of some modules, by default those in the PCD's own slots. Throws if one has no place in the media. */
export function placeMappings(
  { device, symbols }: Program,
  modules: readonly ProgramModule[] = device?.modules ?? [],
): PlacedMapping[] {
  const addressOf = ({ address, symbol }: ProgramMapping): number => {
    const found = address ?? symbols.find(({ name }) => symbolKey(name) === symbolKey(symbol))?.address;
    if (found !== undefined) return found;
    throw new PcdError("core/invalid-argument", `The program's device maps a module to ${symbol}, which it lacks`);
  };
  return modules.flatMap((module) =>
    module.mappings.map((mapping) => {
      const address = addressOf(mapping);
      requireRange({ type: mapping.type, address }, mapping.count);
      return { ...mapping, module, cell: MEDIUM_BASES[mapping.type] + address };
    }),
  );
}

/** One copy for each channel of the mapping. */
export function createCopies(machine: Machine, mapping: PlacedMapping): Copy[] {
  const { module, direction, signal } = mapping;
  if (signal === "analogue") {
    const channels = module.analogue.filter((channel) => channel.direction === direction);
    return channels.flatMap((channel) => copyAnalogue(machine, mapping, channel) ?? []);
  }
  return direction === "input"
    ? module.inputs.map((offset) => copyInput(machine, mapping, offset))
    : module.outputs.map((offset) => copyOutput(machine, mapping, offset));
}

export function placeOfBit({ type, cell }: PlacedMapping, offset: number): { cell: number; bit: number } {
  return type === "R" ? { cell, bit: offset } : { cell: cell + offset, bit: 0 };
}

function copyInput(machine: Machine, mapping: PlacedMapping, offset: number): Copy {
  const terminal = MEDIUM_BASES.I + mapping.module.base + offset;
  const { cell, bit } = placeOfBit(mapping, offset);
  return () => machine.set(cell, (machine.get(cell) & ~(1 << bit)) | (machine.get(terminal) << bit));
}

function copyOutput(machine: Machine, mapping: PlacedMapping, offset: number): Copy {
  const terminal = MEDIUM_BASES.O + mapping.module.base + offset;
  const { cell, bit } = placeOfBit(mapping, offset);
  const mayBeInput = mapping.module.inputs.includes(offset);
  return () => {
    // A terminal that can be either keeps the level that the host has applied to it.
    if (!mayBeInput || !machine.inputs.has(terminal)) machine.set(terminal, (machine.get(cell) >>> bit) & 1);
  };
}

/** The register's value for the signal at an input, or the signal at an output for the register's value. */
export function convertSignal({ direction, span, scaled }: ProgramAnalogueChannel, value: number): number {
  const [from, to] = direction === "input" ? [span, scaled] : [scaled, span];
  const converted = from && to ? rescale(value, from, to) : clampTo(value, span ?? INT32);
  return direction === "input" ? Math.round(converted) : converted;
}

function copyAnalogue(machine: Machine, mapping: PlacedMapping, settings: ProgramAnalogueChannel): Copy | undefined {
  const { direction } = settings;
  const channel = findChannel(machine, direction, mapping.module.base, settings.channel);
  if (typeof channel === "string") return undefined;
  const cell = mapping.cell + settings.channel;
  if (direction === "input") return () => machine.set(cell, convertSignal(settings, inputSignal(machine, channel)));
  return () => {
    machine.state.analogue.outputs[channel.key] = convertSignal(settings, machine.get(cell));
  };
}
