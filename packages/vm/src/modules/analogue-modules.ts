import { invalidArgument } from "@pcd-sdk/core";
import { requireSignal } from "../host/arguments.ts";
import type { Machine } from "../machine/machine.ts";
import { type Channel, type Direction, findChannel, inputSignal, outputSignal } from "./channels.ts";

/**
 * The terminals of the simulated analogue modules. A module is known by its base address, 16 times its slot. Signals
 * are in the unit of the channel's range: V, mA or °C. A slot that the device does not describe has 0 to 10 V.
 */
export interface AnalogueModules {
  /** Applies a signal to an input. It stays through a power cycle. */
  setInput(base: number, channel: number, signal: number): void;
  input(base: number, channel: number): number;
  /** The signal at an output. A cold start makes it 0. */
  output(base: number, channel: number): number;
  /** Drives an output by hand, as the switches of a W800 do. Without a signal, the program drives it again. */
  override(base: number, channel: number, signal?: number): void;
}

export function createAnalogueModules(machine: Machine): AnalogueModules {
  const requireChannel = (direction: Direction, base: number, number: number): Channel => {
    const channel = findChannel(machine, direction, base, number);
    if (typeof channel === "string") throw invalidArgument(`There is no such channel: ${channel}`);
    return channel;
  };
  machine.listen("restart", (kind) => {
    if (kind === "cold") machine.state.analogue.outputs = {};
  });
  return {
    setInput(base, channel, signal) {
      machine.state.analogue.inputs[requireChannel("input", base, channel).key] = requireSignal(signal);
    },
    input: (base, channel) => inputSignal(machine, requireChannel("input", base, channel)),
    output: (base, channel) => outputSignal(machine, requireChannel("output", base, channel)),
    override(base, channel, signal) {
      const { key } = requireChannel("output", base, channel);
      if (signal === undefined) delete machine.state.analogue.overrides[key];
      else machine.state.analogue.overrides[key] = requireSignal(signal);
    },
  };
}
