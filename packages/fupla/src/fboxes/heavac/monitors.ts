import { defineFBox } from "../define.ts";
import type { FBoxCode } from "../definition.ts";
import { compare, copyBit, risingEdge, setBit, unknownOption, when } from "../snippets.ts";
import { HMI, MILLION, onReset, pace, parameter, readLibraryClock, unlessLoading } from "./services.ts";

const FAMILY = { family: "heavac", evidence: "compared" } as const;
/** Where each event has its date in `Rs`. Its time follows. */
const STAMPS = { came: 1, went: 3, acknowledged: 5 } as const;

export const HEAVAC_MONITORS = {
  alarmWithTime: defineFBox({
    ...FAMILY,
    macro: "_HEAALRT2",
    title: "Alarm with time stamps",
    face: "AlarmT",
    width: 7,
    cyclic: true,
    behaviour:
      "`unacknowledged` is high from the start of an alarm until `acknowledge` rises or the PCD restarts. " +
      "`lamp` changes each second during that time, and otherwise shows the alarm. " +
      "`Rs` holds the state (1 alarm, plus 2 unacknowledged), then date and time of its start, end and acknowledgement.",
    inputs: { alarm: "Ala_B", acknowledge: "Qit_EB" },
    outputs: { unacknowledged: "s1_B", lamp: "s2_B" },
    statics: { Fs: "8F", Rs: "8R" },
    adjust: { blink: { ...unknownOption("op", 2, 1, 2), summary: "How the lamp blinks" } },
    generate({ inputs, outputs, statics: { Fs, Rs }, ...box }) {
      const [active, open, lamp, wasOff] = [Fs, `${Fs}+1`, `${Fs}+2`, `${Fs}+4`];
      const { code, second } = pace(box);
      const clock = readLibraryClock(box);
      const stamp = (at: number): FBoxCode => [
        `COPY ${clock.date}, ${Rs}+${at}`,
        `COPY ${clock.time}, ${Rs}+${at + 1}`,
      ];
      const erase = (from: number): FBoxCode => Array.from({ length: 7 - from }, (_, n) => `LD ${Rs}+${from + n}, 0`);
      box.onStart([setBit(open, false), setBit(wasOff, true)]);
      const work = [
        [clock.code, copyBit(inputs.alarm, active)],
        when(box, risingEdge(active, `${Fs}+3`), [
          `SET ${open}`,
          `SET ${lamp}`,
          stamp(STAMPS.came),
          erase(STAMPS.went),
        ]),
        when(box, [`STL ${active}`, `DYN ${wasOff}`], stamp(STAMPS.went)),
        when(
          box,
          [risingEdge(inputs.acknowledge, `${Fs}+5`), `ANH ${open}`],
          [`RES ${open}`, stamp(STAMPS.acknowledged)],
        ),
        when(box, `STH ${open}`, [`STH ${second}`, `COM ${lamp}`], copyBit(active, lamp)),
        [`LD ${Rs}, 0`, `BITI 2, ${active}, ${Rs}`],
      ];
      return [
        code,
        unlessLoading(box, work, erase(STAMPS.came)),
        copyBit(open, outputs.unacknowledged),
        copyBit(lamp, outputs.lamp),
      ];
    },
  }),
  fourThresholds: defineFBox({
    ...FAMILY,
    macro: "_HEASUP3",
    version: 5,
    title: "Two high and two low thresholds",
    face: "2H-2L",
    width: 8,
    behaviour: "Each output is high while the input is at its threshold or beyond it. There is no hysteresis.",
    inputs: { in: "_I" },
    outputs: { high2: "H2_B", high1: "H1_B", low1: "L1_B", low2: "L2_B" },
    statics: { Rs: "6R" },
    adjust: {
      hmi: HMI,
      high2: parameter(0, 900, MILLION, "The second high threshold"),
      high1: parameter(1, 800, MILLION, "The first high threshold"),
      low1: parameter(2, 200, MILLION, "The first low threshold"),
      low2: parameter(3, 100, MILLION, "The second low threshold"),
    },
    generate({ inputs, outputs, online, statics, ...box }) {
      const value = `${statics.Rs}+4`;
      return [
        [onReset(box), `COPY ${inputs.in}, ${value}`],
        (["high2", "high1"] as const).map((key) => [compare(value, ">=", online[key]), `OUT ${outputs[key]}`]),
        (["low1", "low2"] as const).map((key) => [compare(value, "<=", online[key]), `OUT ${outputs[key]}`]),
      ];
    },
  }),
};
