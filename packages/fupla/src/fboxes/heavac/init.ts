import { defineFBox } from "../define.ts";
import type { FBoxCode, FBoxContext } from "../definition.ts";
import { bound, compare, copyBit, setBit, type Tools, unknownOption, when } from "../snippets.ts";
import { adoptSeason, followSeason, splitClock } from "./calendar.ts";
import { clockSymbol, onButton, SERVICES, SIGNALS } from "./services.ts";

const STATICS = { Done: "R", Fs: "4F", Fsw: "2F", Rs: "2R", Clk: "3R", LED: "F" } as const;
const TICKS_PER_SECOND = 10;
const FULL_TIMER = 1_000_000;
const SECONDS_TO_CONFIRM = 5;

interface Init extends Tools, Pick<FBoxContext, "memory" | "onStart" | "onCycleEnd" | "restoreAdjust"> {
  readonly statics: Readonly<Record<keyof typeof STATICS, string>>;
  readonly staticNames: { readonly Rs?: string };
  readonly adjust: { readonly firstSample: number; readonly samplingTime: number };
}

/** Leaves in `ticks` how far a timer has run down since the last call. So one timer serves several waits. */
function countTicks(box: Init, ticks: string): FBoxCode {
  const [timer, last, now] = [box.memory("T"), box.memory("R"), box.register()];
  const wind = ["ACC H", `LD ${timer}, ${FULL_TIMER}`, `LD ${last}, ${FULL_TIMER}`];
  box.onStart(wind);
  return [
    [`COPY ${timer}, ${now}`, `SUB ${last}, ${now}, ${ticks}`, `COPY ${now}, ${last}`],
    when(box, compare(now, "<", "K 10000"), wind),
  ];
}

function countDown(box: Tools, left: string, ticks: string): FBoxCode {
  return [`SUB ${left}, ${ticks}, ${left}`, bound(box, left, "<", "K 0")];
}

/** Seconds keep their phase when a cycle is late. */
function giveSeconds(box: Init, ticks: string): FBoxCode {
  const left = box.memory("R");
  box.onStart([`LD ${left}, ${2 * TICKS_PER_SECOND}`, setBit(SIGNALS.second, false)]);
  return [
    countDown(box, left, ticks),
    when(
      box,
      [compare(left, "<", `K ${TICKS_PER_SECOND}`), `OUT ${SIGNALS.second}`],
      [`ADD ${left}, K ${TICKS_PER_SECOND}, ${left}`, `INC ${SIGNALS.seconds}`],
    ),
  ];
}

/** Each sampling time counts from the cycle of the last sample. Samples in two cycles in a row are an overrun. */
function giveSamples(box: Init, ticks: string, overrun: string): FBoxCode {
  const { sample, starting, interval } = SIGNALS;
  const { Fs, Rs } = box.statics;
  const [left, before] = [box.memory("R"), box.flag()];
  // Counting keeps the virtual PCD from skipping idle cycles, so it is done only for a page that can see the count.
  const cycles = box.staticNames.Rs !== undefined && box.memory("R");
  box.onStart([
    [`LD ${left}, ${box.adjust.firstSample}`, `LD ${interval}, ${box.adjust.samplingTime}`],
    [setBit(starting, true), setBit(sample, false), `OUT ${overrun}`],
    cycles && [`LD ${cycles}, 0`, `LD ${Rs}, 0`],
  ]);
  return [
    onButton(box, `${Fs}+2`, `RES ${overrun}`),
    [copyBit(sample, before), cycles && `INC ${cycles}`, countDown(box, left, ticks)],
    when(
      box,
      [compare(left, "=", "K 0"), `OUT ${sample}`],
      [
        [`COPY ${interval}, ${left}`, `RES ${starting}`, `COM ${Fs}+1`, `ANH ${before}`, `SET ${overrun}`],
        cycles && [`COPY ${cycles}, ${Rs}`, `LD ${cycles}, 0`],
      ],
    ),
  ];
}

/** Tells of a download or a reset in `shown`. It looks at the pulses of the cycle before. */
function giveReset(box: Init, shown: string): FBoxCode {
  const { Done, Fs, Rs } = box.statics;
  const { reset, loading, sample, second } = SIGNALS;
  const [wait, samples, confirmed, fresh] = [box.memory("R"), box.memory("R"), box.memory("F"), box.memory("F")];
  box.onStart([
    [setBit(reset, false), `OUT ${loading}`, `OUT ${confirmed}`, `LD ${samples}, 0`, `LD ${wait}, 0`],
    [compare(Done, "=", "K 0"), `OUT ${fresh}`, `LD ${Rs}+1, 0`, `BITI 1, ${fresh}, ${Rs}+1`],
    `LD ${Done}, 1`,
  ]);
  const button = `${Fs}+3`;
  const confirm = onButton(box, button, [`SET ${confirmed}`, `SET ${reset}`, `SET ${loading}`, `LD ${wait}, 0`]);
  const arm = onButton(box, button, `LD ${wait}, ${SECONDS_TO_CONFIRM}`);
  return [
    [copyBit(confirmed, reset), `RES ${confirmed}`],
    when(box, [`STH ${reset}`, `ORH ${fresh}`, `OUT ${loading}`], [`RES ${fresh}`, `LD ${samples}, 2`]),
    when(box, `STH ${sample}`, countDown(box, samples, "K 1")),
    [compare(samples, ">", "K 0"), `OUT ${shown}`],
    when(box, compare(wait, ">", "K 0"), confirm),
    when(box, `STH ${second}`, [countDown(box, wait, "K 1"), arm]),
    when(box, `STH ${reset}`, box.restoreAdjust()),
  ];
}

/** After all COBs: reads the clock when its time has changed, notices if it stands, and follows the season. */
function keepClock(box: Init, movesClock: string): void {
  const ticks = box.register();
  const [clock, left, lastSecond, started] = [box.register(2), box.memory("R"), box.memory("R"), box.memory("F")];
  const [tick, second] = [clockSymbol("SecTick"), clockSymbol("Second")];
  const patience = box.memory("R");
  const update = [splitClock(box, clock), `LD ${patience}, ${2 * TICKS_PER_SECOND}`];
  box.onStart([
    [`RTIME ${clock}`, update, `LD ${left}, 0`],
    [setBit(started, false), `OUT ${clockSymbol("Season")}`, `OUT ${tick}`, setBit(clockSymbol("ClkTest"), true)],
    `OUT ${clockSymbol("ClkTest1")}`,
  ]);
  box.onCycleEnd([
    [countTicks(box, ticks), `RTIME ${clock}`, countDown(box, patience, ticks)],
    when(box, compare(clock, "<>", clockSymbol("HHMMSS")), update),
    [compare(patience, ">", "K 0"), `OUT ${clockSymbol("ClkTest")}`],
    when(box, [compare(second, "<>", lastSecond), `ANL ${tick}`, `OUT ${tick}`], `COPY ${second}, ${lastSecond}`),
    when(box, `STL ${started}`, [`SET ${started}`, adoptSeason(box)]),
    countDown(box, left, ticks),
    when(box, compare(left, "=", "K 0"), [`LD ${left}, ${TICKS_PER_SECOND}`, followSeason(box, movesClock)]),
  ]);
}

export const HEAVAC_INIT = {
  heavacInit: defineFBox({
    family: "heavinit",
    evidence: "compared",
    macro: "_HEAINI8",
    aliases: ["_HEAINI7", "_HEAINI6"],
    version: 7,
    title: "HEAVAC initialisation",
    face: "Heavac 8",
    width: 10,
    cyclic: true,
    provides: SERVICES,
    behaviour:
      "Paces the HEAVAC boxes, keeps `S.HVC.Clock.*` and moves the clock for European summer time, also when the clock is set forward across a change. " +
      "If that would move it into another day, it sets the Error flag instead. " +
      "`reset` is high for two samples after a download or a reset. " +
      "Setting `Fs+3` twice within 5 s is a reset: all HEAVAC boxes get the values of the page again. " +
      "`error` is high once a cycle has lasted a whole sampling time, until a restart or `Fs+2`.",
    outputs: { reset: "REx_B", error: "Err_B" },
    statics: STATICS,
    adjust: {
      summerTime: {
        name: "Fsw",
        index: 0,
        default: 1,
        min: 0,
        max: 1,
        format: "%s",
        summary: "1 moves the clock at the start and the end of summer time",
      },
      firstSample: {
        name: "Fir",
        default: 20,
        min: 1,
        max: 100,
        format: "%1p",
        assumed: true,
        summary: "The time from a start to the first sample, in 0.1 s",
      },
      samplingTime: {
        name: "Sin",
        default: 10,
        choices: [10, 20, 50, 100],
        format: "%s",
        assumed: true,
        summary: "The time between two samples, in 0.1 s",
      },
      hardwareClock: { ...unknownOption("hwk", 1, 0, 1), summary: "1 if the PCD has a clock" },
      hemisphere: { ...unknownOption("Hem", 0, 0, 1), summary: "0 is the northern one" },
      automaticReset: { ...unknownOption("are", 1, 0, 1), summary: "1 loads the values of the page at a download" },
    },
    // These make objects for PG5's HMI editor and publish its internal flags.
    ignoredAdjust: ["bid", /^Pu[ERA]$/],
    generate(box) {
      const { Fs, Fsw, Clk, LED } = box.statics;
      const [ticks, overrun, movesClock] = [box.register(), box.memory("F"), box.memory("F")];
      keepClock(box, movesClock);
      return [
        [
          giveReset(box, box.outputs.reset),
          countTicks(box, ticks),
          giveSamples(box, ticks, overrun),
          giveSeconds(box, ticks),
        ],
        ["HHMMSS", "YYYYMMDD", "DayOW"].map((field, n) => `COPY ${clockSymbol(field)}, ${Clk}+${n}`),
        [copyBit(clockSymbol("ClkTest"), Fs), copyBit(Fsw, movesClock)],
        [copyBit(clockSymbol("Season"), `${Fsw}+1`)],
        [copyBit(overrun, box.outputs.error), `OUT ${LED}`],
      ];
    },
  }),
};
