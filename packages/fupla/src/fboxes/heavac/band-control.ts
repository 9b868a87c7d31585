import type { FBoxCode } from "../definition.ts";
import { bound, clamp, compare, copyBit, setBit, when } from "../snippets.ts";
import { type Client, onButton, onReset, pace } from "./services.ts";

// PG5's PI control: whole numbers, and a proportional band in place of a gain.

/** The operands of a controller. */
export interface BandController {
  readonly measured: string;
  readonly setpoint: string;
  readonly enable: string;
  readonly out: string;
  /** Whether the output rises with the measured value. */
  readonly cools: boolean;
  /** Added to the measured value. */
  readonly correction?: string;
  readonly band: string;
  /** The units of `band` in one unit of the measured value. */
  readonly bandScale: number;
  readonly integralTime: string;
  /** The largest deviation that is integrated. */
  readonly integralRange?: string;
  /** Both controllers have their other parameters and their views at the same places of these. */
  readonly statics: { readonly Fs: string; readonly Rs: string; readonly LED?: string };
}

function layOut({ Rs }: BandController["statics"]) {
  const at = (index: number): string => `${Rs}+${index}`;
  const settings = { disabled: at(0), initial: at(1), min: at(5), max: at(6), deadBand: at(7), manualValue: at(13) };
  return { ...settings, actual: at(8), deviation: at(9), proportional: at(10), integral: at(11), output: at(12) };
}

/** The band is the deviation that takes the output across its whole range. */
function findProportional(box: Client, controller: BandController): FBoxCode {
  const { measured, setpoint, correction = "K 0", bandScale } = controller;
  const { actual, deviation, proportional, min, max } = layOut(controller.statics);
  const [first, second] = controller.cools ? [actual, setpoint] : [setpoint, actual];
  const [term, band] = [box.register(), box.register()];
  return [
    [`ADD ${measured}, ${correction}, ${actual}`, `SUB ${first}, ${second}, ${deviation}`],
    [`SUB ${max}, ${min}, ${term}`, `MUL ${term}, K ${bandScale}, ${term}`, `MUL ${term}, ${deviation}, ${term}`],
    [
      `COPY ${controller.band}, ${band}`,
      bound(box, band, "<", "K 1"),
      `DIV ${term}, ${band}, ${proportional}, ${term}`,
    ],
  ];
}

/** Leaves the ACCU high if the size of `value`, whatever its sign, is beyond `limit`. */
export function isBeyond(box: Client, value: string, relation: ">" | ">=", limit: string): FBoxCode {
  const negative = box.register();
  const isBelow = [`SUB K 0, ${value}, ${negative}`, compare(negative, relation, limit)];
  return when(box, [compare(value, relation, limit), "ACC C"], isBelow, "ACC H");
}

function integrate(box: Client, controller: BandController, interval: string, rest: string): FBoxCode {
  const { integralTime, integralRange } = controller;
  const { deviation, proportional, integral } = layOut(controller.statics);
  const term = box.register();
  const add = when(box, compare(integralTime, ">", "K 0"), [
    [`MUL ${proportional}, ${interval}, ${term}`, `ADD ${term}, ${rest}, ${term}`],
    [`DIV ${term}, ${integralTime}, ${term}, ${rest}`, `ADD ${integral}, ${term}, ${integral}`],
  ]);
  return integralRange ? when(box, [isBeyond(box, deviation, ">", integralRange), "ACC C"], add) : add;
}

function addWithinLimits(box: Client, { statics }: BandController, sum: string): FBoxCode {
  const { proportional, integral, min, max } = layOut(statics);
  return [`ADD ${proportional}, ${integral}, ${sum}`, clamp(box, sum, min, max)];
}

/** At a limit, the integral gives way so that the output leaves it as soon as the deviation shrinks. */
function unwind(box: Client, controller: BandController): FBoxCode {
  const { proportional, integral, min, max } = layOut(controller.statics);
  const sum = box.register();
  return [
    addWithinLimits(box, controller, sum),
    `SUB ${sum}, ${proportional}, ${integral}`,
    clamp(box, integral, min, max),
  ];
}

/** A change below the dead band is held back, and an output below it becomes 0. */
function updateOutput(box: Client, controller: BandController, held: string): FBoxCode {
  const { deadBand } = layOut(controller.statics);
  const [sum, change] = [box.register(), box.register()];
  return [
    addWithinLimits(box, controller, sum),
    when(box, [`SUB ${sum}, ${held}, ${change}`, isBeyond(box, change, ">=", deadBand)], `COPY ${sum}, ${held}`),
    when(box, [isBeyond(box, held, ">=", deadBand), "ACC C"], `LD ${held}, 0`),
  ];
}

export function controlInBand(box: Client, controller: BandController): FBoxCode {
  const { Fs: manual, LED } = controller.statics;
  const { disabled, initial, manualValue, proportional, integral, output } = layOut(controller.statics);
  const [held, rest, runs, begins] = [box.memory("R"), box.memory("R"), box.memory("F"), box.flag()];
  const { code, starting, sample, interval } = pace(box);
  box.onStart(setBit(runs, false));
  const goOnFrom = (value: string): FBoxCode => `SUB ${value}, ${proportional}, ${integral}`;
  const begin = [goOnFrom(initial), `COPY ${initial}, ${held}`];
  const step = [integrate(box, controller, interval, rest), unwind(box, controller)];
  const give = (value: string): FBoxCode => [`COPY ${value}, ${output}`, `COPY ${value}, ${manualValue}`];
  const automatic = when(
    box,
    [`STH ${begins}`, `ORH ${sample}`],
    [when(box, `STH ${begins}`, begin, step), updateOutput(box, controller, held), give(held)],
  );
  return [
    [code, onReset(box), onButton(box, `${manual}+1`, `COM ${manual}`)],
    when(box, [`STH ${starting}`, `ORH ${sample}`], findProportional(box, controller)),
    when(
      box,
      LED ? copyBit(manual, LED) : `STH ${manual}`,
      [goOnFrom(manualValue), `COPY ${manualValue}, ${output}`],
      [
        [`STH ${controller.enable}`, `DYN ${runs}`, `ORH ${starting}`, `OUT ${begins}`],
        when(box, `STH ${controller.enable}`, automatic, give(disabled)),
      ],
    ),
    `COPY ${output}, ${controller.out}`,
  ];
}
