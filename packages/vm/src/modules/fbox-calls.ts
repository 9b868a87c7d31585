import { parseIpAddress } from "@pcd-sdk/core/internal";
import type { FirmwareLibrary } from "../firmware/library.ts";
import type { SystemFunctionCall } from "../host/system-calls.ts";
import type { Machine } from "../machine/machine.ts";
import {
  type Channel,
  clampTo,
  DEFAULT_SPAN,
  type Direction,
  findChannel,
  inputSignal,
  MAX_CHANNELS,
  rescale,
} from "./channels.ts";

const INT32: readonly [number, number] = [-(2 ** 31), 2 ** 31 - 1];

/**
 * The bus protocols of the analogue modules are not public, so the simulation-only FBoxes call this library instead.
 * Its numbers are compiled into programs and never change.
 */
export const SIMULATION: FirmwareLibrary = {
  0: readRaw,
  1: readScaled,
  2: write,
  3: readFaults,
  4: readOverrides,
  5: readIpAddress,
};

/** The first parameter is the module's first I/O address. */
function baseOf(call: SystemFunctionCall): number {
  return call.parameters[0]?.value ?? -1;
}

function channelOf(machine: Machine, call: SystemFunctionCall, direction: Direction): Channel | undefined {
  const channel = findChannel(machine, direction, baseOf(call), call.read(1));
  if (typeof channel !== "string") return channel;
  call.fail(channel);
  return undefined;
}

/** base, channel, full scale, result. */
function readRaw(machine: Machine, call: SystemFunctionCall): void {
  call.write(3, 0);
  const channel = channelOf(machine, call, "input");
  if (channel === undefined) return;
  const { configuration } = channel;
  if (configuration !== undefined && configuration.raw === undefined) {
    call.fail(`the converter values of the range ${configuration.range} are not known`);
    return;
  }
  const span = configuration?.span ?? DEFAULT_SPAN;
  call.write(3, Math.round(rescale(inputSignal(machine, channel), span, [0, call.read(2)])));
}

/** base, channel, factor, result. */
function readScaled(machine: Machine, call: SystemFunctionCall): void {
  const channel = channelOf(machine, call, "input");
  const signal = channel ? clampTo(inputSignal(machine, channel), channel.configuration?.span ?? INT32) : 0;
  call.write(3, clampTo(Math.round(signal * call.read(2)), INT32));
}

/** base, channel, value, the value for 0 %, the value for 100 %. */
function write(machine: Machine, call: SystemFunctionCall): void {
  const channel = channelOf(machine, call, "output");
  if (channel === undefined) return;
  const span = channel.configuration?.span ?? DEFAULT_SPAN;
  machine.state.analogue.outputs[channel.key] = rescale(call.read(2), [call.read(3), call.read(4)], span);
}

function maskOf(
  machine: Machine,
  call: SystemFunctionCall,
  direction: Direction,
  count: number,
  test: (channel: Channel) => boolean,
): number {
  let mask = 0;
  for (let number = 0; number < Math.min(count, MAX_CHANNELS); number++) {
    const channel = findChannel(machine, direction, baseOf(call), number);
    if (typeof channel !== "string" && test(channel)) mask |= 1 << number;
  }
  return mask;
}

/** base, number of channels, result: a bit for each input outside its range. */
function readFaults(machine: Machine, call: SystemFunctionCall): void {
  const isOutside = (channel: Channel): boolean => {
    const signal = inputSignal(machine, channel);
    return clampTo(signal, channel.configuration?.span ?? INT32) !== signal;
  };
  call.write(2, maskOf(machine, call, "input", call.read(1), isOutside));
}

/** base, result: a bit for each output that is overridden by hand. */
function readOverrides(machine: Machine, call: SystemFunctionCall): void {
  const { overrides } = machine.state.analogue;
  call.write(
    1,
    maskOf(machine, call, "output", MAX_CHANNELS, ({ key }) => key in overrides),
  );
}

/** result: the address with its first number in the top byte, or 0. */
function readIpAddress(machine: Machine, call: SystemFunctionCall): void {
  const port = machine.program.device?.channels?.find((channel) => channel.kind === "ether");
  call.write(0, parseIpAddress(port?.ipAddress ?? "") ?? 0);
}
