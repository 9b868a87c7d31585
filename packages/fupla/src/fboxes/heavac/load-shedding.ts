import { defineFBox } from "../define.ts";
import type { FBoxCode, FBoxShared } from "../definition.ts";
import { compare, copyBit, INT_MAX, loadTimer, risingEdge, setBit, unknownOption, when } from "../snippets.ts";
import { perChannel } from "../standard/analogue.ts";
import { onReset, pace, parameter } from "./services.ts";

// The master says how much power must go or may come. The groups act on that in their order of execution.

const FAMILY = { family: "heavenrg", evidence: "compared", version: 5, cyclic: true } as const;
const ORDER = {
  enabled: "__shedEnabled",
  /** High for the second in which the groups act. */
  acts: "__shedActs",
  sheds: "__shedSheds",
  restores: "__shedRestores",
  /** What the groups have not yet made up: below 0 to shed, above 0 to restore. */
  power: "__shedPower",
} as const;
const LOAD_SHEDDING: FBoxShared = {
  name: "loadShedding",
  symbols: Object.fromEntries(Object.values(ORDER).map((name) => [name, name === ORDER.power ? "R := 0" : "F := 0"])),
};
const ANY = [0, INT_MAX] as const;
const TICKS_PER_HOUR = 36_000;
const LOADS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9] as const;

export const HEAVAC_LOAD_SHEDDING = {
  loadSheddingMaster: defineFBox({
    ...FAMILY,
    macro: "_HEAEMST",
    title: "Load shedding, master",
    face: "E-Master",
    width: 10,
    behaviour:
      "Sums the power into the energy of the period, which each rise of `synchronise` begins; energy is power times hours. " +
      "At each decision, if the power would take the energy beyond the limit, it asks the groups to shed the excess. " +
      "Otherwise, unless it has shed in this period, it offers them what the power lies below the limit spread evenly. `margin` is what they leave of that. " +
      "`warning` tells that they could not shed enough and `alarm` that the limit is passed, both until the next offer. " +
      "`noPulse` tells that the pulse is an `interval` late.",
    inputs: { power: "P_I", synchronise: "Syn_EB", highTariff: "HT_B", enable: "En_B" },
    outputs: {
      energy: "E_I",
      shed: "ULd_B",
      restore: "RLd_B",
      margin: "DPw_I",
      warning: "Wng_B",
      alarm: "Al_B",
      noPulse: "ErS_B",
    },
    statics: { Rs: "8R", Ts: "2T" },
    adjust: {
      period: parameter(0, 9000, [100, 60_000], "The time between two pulses, in 0.1 s"),
      firstDelay: parameter(1, 3000, [20, 60_000], "The time from a pulse to the first decision, in 0.1 s"),
      interval: parameter(2, 600, [20, 60_000], "The time between two decisions, in 0.1 s"),
      highLimit: parameter(3, 10_000, ANY, "The energy for one period at the high tariff"),
      lowLimit: parameter(4, 10_000, ANY, "The energy for one period at the low tariff"),
      pulseOption: unknownOption("ops", 0, 0, 2),
      unitOption: unknownOption("u", 3, 1, 3),
      restoreOption: unknownOption("opr", 0, 0, 1),
    },
    generate({ inputs, outputs, online, statics: { Rs, Ts: left }, ...box }) {
      box.share(LOAD_SHEDDING);
      const [margin, energy, lastEnergy, wait] = [`${Rs}+5`, `${Rs}+6`, `${Rs}+7`, `${left}+1`];
      const [patience, rest, limit] = [box.memory("T"), box.memory("R"), box.memory("R")];
      const flag = (): string => box.memory("F");
      const [runs, warning, alarm, noPulse, edge] = [flag(), flag(), flag(), flag(), flag()];
      const [allowed, term] = [box.register(), box.register()];
      const { code, second } = pace(box);
      const withdraw = [setBit(ORDER.sheds, false), `OUT ${ORDER.restores}`, `LD ${ORDER.power}, 0`];
      const stop = [withdraw, setBit(runs, false), `OUT ${ORDER.acts}`, `LD ${energy}, 0`, `LD ${rest}, 0`];
      const awaitPulse = (): FBoxCode => [
        `ADD ${online.period}, ${online.interval}, ${term}`,
        loadTimer(box, patience, term),
      ];
      const beginPeriod = [
        [`SET ${runs}`, `RES ${noPulse}`],
        [`COPY ${energy}, ${lastEnergy}`, `LD ${energy}, 0`, `LD ${rest}, 0`, withdraw],
        [loadTimer(box, left, online.period), loadTimer(box, wait, online.firstDelay), awaitPulse()],
      ];
      const spread = (amount: string, ticks: string): FBoxCode => [
        [`MUL ${amount}, ${box.number(TICKS_PER_HOUR)}, ${amount}`, `DIV ${amount}, ${ticks}, ${amount}, ${term}`],
      ];
      const restore = [
        [
          `COPY ${limit}, ${allowed}`,
          spread(allowed, online.period),
          `SUB ${allowed}, ${inputs.power}, ${ORDER.power}`,
        ],
        when(
          box,
          [compare(ORDER.power, ">=", "K 0"), `OUT ${ORDER.restores}`],
          [`SET ${ORDER.acts}`, `RES ${warning}`, `RES ${alarm}`],
          `LD ${ORDER.power}, 0`,
        ),
      ];
      const decide = [
        [`SUB ${limit}, ${energy}, ${allowed}`, spread(allowed, term)],
        `SUB ${allowed}, ${inputs.power}, ${ORDER.power}`,
        when(
          box,
          compare(ORDER.power, "<", "K 0"),
          [`SET ${ORDER.sheds}`, `RES ${ORDER.restores}`, `SET ${ORDER.acts}`],
          when(box, `STL ${ORDER.sheds}`, restore, `LD ${ORDER.power}, 0`),
        ),
      ];
      const eachSecond = [
        [
          `ADD ${inputs.power}, ${rest}, ${term}`,
          `DIV ${term}, K 3600, ${term}, ${rest}`,
          `ADD ${energy}, ${term}, ${energy}`,
        ],
        when(box, `STH ${ORDER.acts}`, [`RES ${ORDER.acts}`, compare(ORDER.power, "<", "K 0"), `OUT ${warning}`]),
        when(box, `STL ${wait}`, [
          loadTimer(box, wait, online.interval),
          when(box, [`COPY ${left}, ${term}`, compare(term, ">=", online.interval)], decide),
        ]),
      ];
      const work = [
        when(box, risingEdge(inputs.synchronise, edge), beginPeriod),
        when(
          box,
          `STH ${inputs.highTariff}`,
          `COPY ${online.highLimit}, ${limit}`,
          `COPY ${online.lowLimit}, ${limit}`,
        ),
        [`STL ${patience}`, `SET ${noPulse}`],
        when(box, [`STH ${second}`, `ANH ${runs}`], eachSecond),
        [compare(energy, ">", limit), `SET ${alarm}`],
      ];
      const wasEnabled = flag();
      box.onStart([stop, setBit(wasEnabled, false), setBit(edge, true)]);
      return [
        [code, onReset(box), when(box, risingEdge(inputs.enable, wasEnabled), awaitPulse())],
        [when(box, copyBit(inputs.enable, ORDER.enabled), work, [stop, setBit(noPulse, false)])],
        [`COPY ${ORDER.power}, ${margin}`, `COPY ${margin}, ${outputs.margin}`, `COPY ${energy}, ${outputs.energy}`],
        [copyBit(ORDER.sheds, outputs.shed), copyBit(ORDER.restores, outputs.restore)],
        [copyBit(warning, outputs.warning), copyBit(alarm, outputs.alarm), copyBit(noPulse, outputs.noPulse)],
      ];
    },
  }),
  loadSheddingGroup: defineFBox({
    ...FAMILY,
    macro: "_HEAEGR1",
    title: "Load shedding, group",
    face: "E-Grp1",
    width: 9,
    stretch: { min: 1, max: 10 },
    behaviour:
      "Passes each load on unless it is shed. When the master asks, it sheds loads from the first on until the excess is gone, and restores them from the last back while the offer covers their power. " +
      "Groups take their turn in the order of execution. None is shed while the group or the master is not enabled, and after a start. `error` is low.",
    inputs: { enable: "En_B", load: "U_NB" },
    outputs: { error: "Err_B", out: "U_NB" },
    statics: { Rs: "12R" },
    adjust: perChannel("power", LOADS, (n) => parameter(n, 1000, ANY, `The power of load ${n}`)),
    generate({ inputs, outputs, statics: { Rs }, ...box }) {
      box.share(LOAD_SHEDDING);
      const stop = box.label();
      // A load counts from the cycle after it is asked for.
      const loads = inputs.load.map((input, n) => ({
        input,
        asks: box.memory("F"),
        isShed: box.memory("F"),
        power: `${Rs}+${n}`,
      }));
      const restoreAll = loads.map(({ isShed }) => setBit(isShed, false));
      const shed = loads.map(({ asks, isShed, power }) =>
        when(
          box,
          [compare(ORDER.power, "<", "K 0"), `ANL ${isShed}`],
          [`SET ${isShed}`, when(box, `STH ${asks}`, `ADD ${ORDER.power}, ${power}, ${ORDER.power}`)],
        ),
      );
      const restore = loads.toReversed().map(({ asks, isShed, power }) =>
        when(
          box,
          [`STH ${isShed}`, `ANH ${asks}`],
          [
            [`CMP ${ORDER.power}, ${power}`, `JR N ${stop}`],
            [`RES ${isShed}`, `SUB ${ORDER.power}, ${power}, ${ORDER.power}`],
          ],
        ),
      );
      const act = [
        when(box, `STH ${ORDER.sheds}`, shed),
        when(box, `STH ${ORDER.restores}`, [restore, restoreAll, `${stop}:`]),
      ];
      box.onStart(restoreAll);
      return [
        onReset(box),
        when(box, [`STH ${inputs.enable}`, `ANH ${ORDER.enabled}`], when(box, `STH ${ORDER.acts}`, act), restoreAll),
        loads.map(({ input, asks, isShed }, n) => [copyBit(input, asks), `ANL ${isShed}`, `OUT ${outputs.out[n]}`]),
        setBit(outputs.error, false),
      ];
    },
  }),
};
