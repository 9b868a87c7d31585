// Profi-S-IO. The bus is not simulated frame by frame: a station that is plugged in is copied once in each cycle.
import { invalidArgument, requireType } from "@pcd-sdk/core";
import type { ProgramModule, ProgramRioStation } from "@pcd-sdk/isa";
import { requireSignal } from "../host/arguments.ts";
import { raiseEvent } from "../machine/exceptions.ts";
import type { Machine } from "../machine/machine.ts";
import { FLAG_BASE } from "../machine/memory.ts";
import type { RemoteIoState } from "../machine/state.ts";
import { convertSignal, type PlacedMapping, placeMappings, placeOfBit } from "../mapping/copies.ts";
import { findByName } from "./find-by-name.ts";

/** The terminals of a Profi-S-IO station. Analogue signals are in the unit of the channel's range: V, mA or °C. */
export interface RemoteIo {
  /** False pulls its cable: XOB 30 is called once, its outputs go to 0 and its mapped inputs keep their values. */
  connected: boolean;
  /** `offset` counts from the module's first address. */
  setInput(slot: number, offset: number, high: boolean): void;
  output(slot: number, offset: number): boolean;
  setAnalogueInput(slot: number, channel: number, signal: number): void;
  analogueOutput(slot: number, channel: number): number;
}

type Terminal = Pick<PlacedMapping, "signal" | "direction">;

const STATION_LOST_XOB = 30;

function stateOf({ state }: Machine, { address }: ProgramRioStation): RemoteIoState {
  state.remoteIo[address] ??= { unplugged: false, lost: false, inputs: {}, outputs: {} };
  return state.remoteIo[address];
}

function keyOf(slot: number, { signal }: Terminal, number: number): string {
  return `${slot}/${signal}/${number}`;
}

function terminalsOf(module: ProgramModule, { signal, direction }: Terminal): readonly number[] {
  if (signal === "digital") return direction === "input" ? module.inputs : module.outputs;
  return module.analogue.filter((channel) => channel.direction === direction).map(({ channel }) => channel);
}

export function createRemoteIo(machine: Machine, name: string): RemoteIo {
  const station = findByName(machine.program.device?.rioStations ?? [], name, "remote I/O station");
  const state = (): RemoteIoState => stateOf(machine, station);
  const find = (slot: number, signal: Terminal["signal"], direction: Terminal["direction"], number: number): string => {
    const module = station.modules.find((candidate) => candidate.slot === slot);
    if (module && terminalsOf(module, { signal, direction }).includes(number))
      return keyOf(slot, { signal, direction }, number);
    throw invalidArgument(`${station.name} has no ${signal} ${direction} ${String(number)} in slot ${String(slot)}`);
  };
  return {
    get connected() {
      return !state().unplugged;
    },
    set connected(connected) {
      requireType("connected", connected, "boolean");
      state().unplugged = !connected;
      if (!connected) state().outputs = {};
    },
    setInput(slot, offset, high) {
      requireType("The level", high, "boolean");
      state().inputs[find(slot, "digital", "input", offset)] = Number(high);
    },
    output: (slot, offset) => state().outputs[find(slot, "digital", "output", offset)] === 1,
    setAnalogueInput(slot, channel, signal) {
      requireSignal(signal);
      state().inputs[find(slot, "analogue", "input", channel)] = signal;
    },
    analogueOutput: (slot, channel) => state().outputs[find(slot, "analogue", "output", channel)] ?? 0,
  };
}

/** Exchanges the mapped media with the remote stations around each cycle. */
export function attachRemoteIo(machine: Machine): void {
  let removers: (() => void)[] = [];
  // A restart also follows each download, which may bring another configuration.
  machine.listen("restart", (kind) => {
    for (const remove of removers) remove();
    removers = (machine.program.device?.rioStations ?? []).flatMap((station) => {
      if (kind === "cold") Object.assign(stateOf(machine, station), { lost: false, outputs: {} });
      return connectStation(machine, station);
    });
  });
}

function connectStation(machine: Machine, station: ProgramRioStation): (() => void)[] {
  const copies = placeMappings(machine.program, station.modules).map((mapping) => ({
    direction: mapping.direction,
    all: createCopies(machine, mapping),
  }));
  const exchange = (direction: Terminal["direction"]): void => {
    const state = stateOf(machine, station);
    if (state.unplugged) return;
    for (const mapping of copies) if (mapping.direction === direction) for (const copy of mapping.all) copy(state);
  };
  const lostFlag = machine.program.symbols.find(({ name }) => name === station.lostSymbol)?.address;
  const supervise = (): void => {
    const state = stateOf(machine, station);
    if (state.unplugged && !state.lost) raiseEvent(machine, STATION_LOST_XOB);
    state.lost = state.unplugged;
    if (lostFlag !== undefined) machine.set(FLAG_BASE + lostFlag, Number(state.lost));
  };
  return [
    machine.listen("copyInputs", supervise),
    machine.listen("copyInputs", () => exchange("input")),
    machine.listen("copyOutputs", () => exchange("output")),
  ];
}

function createCopies(machine: Machine, mapping: PlacedMapping): ((state: RemoteIoState) => void)[] {
  const { module, direction, signal } = mapping;
  return terminalsOf(module, mapping).map((number) => {
    const key = keyOf(module.slot, mapping, number);
    const settings = module.analogue.find((each) => each.direction === direction && each.channel === number);
    if (signal === "analogue" && settings) {
      const cell = mapping.cell + number;
      if (direction === "input") return ({ inputs }) => machine.set(cell, convertSignal(settings, inputs[key] ?? 0));
      return ({ outputs }) => {
        outputs[key] = convertSignal(settings, machine.get(cell));
      };
    }
    const { cell, bit } = placeOfBit(mapping, number);
    if (direction === "input") {
      return ({ inputs }) => machine.set(cell, (machine.get(cell) & ~(1 << bit)) | ((inputs[key] ?? 0) << bit));
    }
    return ({ outputs }) => {
      outputs[key] = (machine.get(cell) >>> bit) & 1;
    };
  });
}
