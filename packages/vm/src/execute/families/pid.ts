import { REGISTER_SPANS } from "@pcd-sdk/isa";
import { setError } from "../../machine/exceptions.ts";
import type { Machine } from "../../machine/machine.ts";
import { checkSpan, type Handlers } from "../operations.ts";

// The registers of a controller, from its first.
const OUTPUT = 0;
const LAST_OUTPUT = 1;
const MEASURED = 2;
const LAST_MEASURED = 3;
const SETPOINT = 4;
const LAST_SETPOINT = 5;
const PROPORTIONAL = 6;
const INTEGRAL = 7;
const DERIVATIVE = 8;
const DEAD_BAND = 9;
const START_OUTPUT = 10;
const RESOLUTION = 11;
/** The integral so far, in the unit of the error times 256. */
const WORKSPACE = 12;

const FACTOR_UNIT = 256;
const MAX_RESOLUTION = 16;
const INT_MAX = 0x7fff_ffff;

export const PID_HANDLERS = {
  PID(machine, [first]) {
    if (!checkSpan(machine, first, REGISTER_SPANS.PID)) return;
    const resolution = machine.get(first + RESOLUTION);
    if (resolution >= 1 && resolution <= MAX_RESOLUTION) stepController(machine, first, 2 ** resolution - 1);
    else setError(machine, `The resolution of a PID must be from 1 to ${MAX_RESOLUTION} bits`);
  },
} satisfies Handlers;

/** output = P * (error + sum of I * error + D * change of error), with each factor divided by 256. */
function stepController(machine: Machine, first: number, maxOutput: number): void {
  const get = (offset: number): number => machine.get(first + offset);
  const set = (offset: number, value: number): void => machine.set(first + offset, clamp(value, -INT_MAX, INT_MAX));
  const error = get(SETPOINT) - get(MEASURED);
  const change = error - (get(LAST_SETPOINT) - get(LAST_MEASURED));
  const gain = get(PROPORTIONAL) / FACTOR_UNIT ** 2;
  set(LAST_OUTPUT, get(OUTPUT));
  set(LAST_MEASURED, get(MEASURED));
  set(LAST_SETPOINT, get(SETPOINT));

  if (get(START_OUTPUT) !== 0) {
    // The integral is preset so that the controller takes over from this output without a jump.
    set(OUTPUT, clamp(get(START_OUTPUT), 0, maxOutput));
    set(WORKSPACE, gain === 0 ? 0 : Math.round(get(OUTPUT) / gain) - error * FACTOR_UNIT);
    set(START_OUTPUT, 0);
    return;
  }
  if (get(DEAD_BAND) > 0 && Math.abs(error) <= get(DEAD_BAND)) return;
  const integral = get(WORKSPACE) + get(INTEGRAL) * error;
  const output = Math.trunc(gain * (error * FACTOR_UNIT + integral + get(DERIVATIVE) * change));
  set(OUTPUT, clamp(output, 0, maxOutput));
  const windsUp = (output - get(OUTPUT)) * error * gain > 0;
  if (!windsUp) set(WORKSPACE, integral);
}

function clamp(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(max, value));
}
