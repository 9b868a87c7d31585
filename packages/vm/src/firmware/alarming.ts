import { decodeString, MEDIUM_SIZES } from "@pcd-sdk/core";
import type { SystemFunctionCall } from "../host/system-calls.ts";
import { type AlarmListState, acknowledgeAlarms, clearAlarms, updateAlarms } from "../machine/alarm-list.ts";
import type { Machine } from "../machine/machine.ts";
import { FLAG_BASE } from "../machine/memory.ts";
import type { FirmwareFunction, FirmwareLibrary } from "./library.ts";

/** The boxes take any negative answer for an error. The firmware's own codes are not known. */
const REFUSED = -1;
const MAX_LISTS = 64;
const MAX_HISTORY = 16_383;

/** The alarm lists of the web server. Every function answers in its last parameter. */
export const ALARMING: FirmwareLibrary = {
  0: create(7, 11),
  1: onList(2, (machine, list) => {
    const first = FLAG_BASE + list.firstFlag;
    updateAlarms(list, machine.words.subarray(first, first + list.size), machine.clockMs);
  }),
  4: onList(3, (machine, list, number) => clearAlarms(list, number, machine.clockMs)),
  5: onList(2, (machine, list) => clearAlarms(list, undefined, machine.clockMs)),
  6: onList(3, (machine, list, number) => acknowledgeAlarms(list, number, machine.clockMs)),
  7: onList(2, (machine, list) => acknowledgeAlarms(list, undefined, machine.clockMs)),
  8: create(10, 16),
  // It names a file with the alarms' texts, and the virtual PCD has no files.
  9: answering(4, (machine, call) => (findList(machine, call) ? 0 : REFUSED)),
};

function answering(count: number, answer: (machine: Machine, call: SystemFunctionCall) => number): FirmwareFunction {
  return (machine, call) => {
    if (call.parameters.length === count) call.write(count - 1, answer(machine, call));
    else call.fail(`it takes ${count} parameters, not ${call.parameters.length}`);
  };
}

/** A list's handle is its position, counted from 1. */
function findList(machine: Machine, call: SystemFunctionCall): AlarmListState | undefined {
  return machine.state.alarmLists[call.read(0) - 1];
}

/** A function that takes a handle and, with three parameters, an alarm's number. It answers with the list's length. */
function onList(count: 2 | 3, act: (machine: Machine, list: AlarmListState, number: number) => void): FirmwareFunction {
  return answering(count, (machine, call) => {
    const list = findList(machine, call);
    const number = count === 3 ? call.read(1) : 1;
    if (!list || number < 1 || number > list.size) return REFUSED;
    act(machine, list, number);
    return Object.keys(list.alarms).length;
  });
}

/** The two forms differ in the place of the flags. A list of the same name and size keeps its alarms. */
function create(flagsAt: number, count: number): FirmwareFunction {
  return answering(count, (machine, call) => {
    const refuse = (message: string): number => {
      call.fail(message);
      return REFUSED;
    };
    const title = machine.data.get(call.read(0))?.content;
    const [size, historySize, flags] = [call.read(4), call.read(6), call.parameters[flagsAt]];
    if (!(title instanceof Uint8Array)) return refuse(`Text ${call.read(0)}, the name of the list, does not exist`);
    if (flags?.type !== "F" || size < 1 || flags.value + size > MEDIUM_SIZES.F) {
      return refuse(`parameter ${flagsAt + 1} must be the first of ${size} flags, and there must be at least one`);
    }
    if (historySize < 0 || historySize > MAX_HISTORY) return refuse(`the history holds 0 to ${MAX_HISTORY} events`);
    const lists = machine.state.alarmLists;
    const name = decodeString(title);
    const known = lists.findIndex((list) => list.name === name);
    const index = known < 0 ? lists.length : known;
    if (index >= MAX_LISTS) return refuse(`the virtual PCD holds ${MAX_LISTS} alarm lists`);
    const { alarms = {}, history = [] } = lists[index]?.size === size ? lists[index] : {};
    history.splice(0, history.length - historySize);
    const removesFinished = call.read(1) !== 0;
    lists[index] = { name, size, firstFlag: flags.value, removesFinished, historySize, alarms, history };
    if (call.parameters.slice(flagsAt + 1, flagsAt + 3).some(({ type }) => type === "F")) {
      call.fail("the virtual PCD ignores the flags that acknowledge and clear alarms");
    }
    return index + 1;
  });
}
