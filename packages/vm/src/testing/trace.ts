import {
  checkOptions,
  formatAddress,
  PcdError,
  type Reference,
  requireInteger,
  type Tag,
  type Value,
} from "@pcd-sdk/core";
import { requireList } from "../host/arguments.ts";
import { machineOf } from "../host/machine-of.ts";
import { readValue, tagOf } from "../host/media.ts";
import type { VirtualPcd } from "../virtual-pcd.ts";

/** The options of {@link recordTrace}. */
export interface RecordTraceOptions {
  /** One sample more throws `vm/trace-too-long` out of the call that runs the PCD. Default a million. */
  readonly maxSamples?: number;
}

/** The values of all signals from a moment on. */
export interface TraceSample {
  readonly timeMs: number;
  readonly values: readonly Value[];
}

/** Values over virtual time. */
export interface Trace {
  readonly signals: readonly (Tag & { readonly name: string })[];
  /** The first values, and then one sample for each change. */
  readonly samples: readonly TraceSample[];
  readonly endMs: number;
}

/** A trace that grows while the PCD runs. */
export interface TraceRecorder extends Trace {
  stop(): void;
}

/** Records the values at each boundary between two cycles. */
export function recordTrace(
  plc: VirtualPcd,
  references: readonly Reference[],
  options: RecordTraceOptions = {},
): TraceRecorder {
  const machine = machineOf(plc);
  requireList("The references", references);
  checkOptions(options, { maxSamples: "number" });
  const maxSamples = requireInteger("maxSamples", options.maxSamples ?? 1_000_000, 1, Number.MAX_SAFE_INTEGER);
  const signals = references.map((reference) => {
    const tag = tagOf(machine, reference);
    return { ...tag, name: tag.name ?? formatAddress(tag) };
  });
  const samples: TraceSample[] = [];

  function sample(): void {
    const { timeMs } = plc;
    const values = signals.map((signal) => readValue(machine, signal));
    recorder.endMs = timeMs;
    // What the host writes between two cycles belongs to the same moment as the end of the first.
    if (samples.at(-1)?.timeMs === timeMs) samples.pop();
    if (samples.at(-1)?.values.every((value, at) => Object.is(value, values[at]))) return;
    if (samples.length === maxSamples) {
      recorder.stop();
      throw new PcdError("vm/trace-too-long", `The trace has reached its limit of ${maxSamples} samples`);
    }
    samples.push({ timeMs, values });
  }

  const detachers = [machine.listen("beforeCycle", sample), machine.listen("afterCycle", sample)];
  const stop = (): void => {
    for (const detach of detachers) detach();
  };
  const recorder = { signals, samples, endMs: 0, stop };
  sample();
  return recorder;
}
