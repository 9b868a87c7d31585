import { defineFBox } from "../define.ts";
import type { FBoxAdjust, FBoxCode, FBoxContext, FBoxInstance } from "../definition.ts";
import { compare, copyBit, INT_MAX, readElapsed, readMilliseconds, setBit, when } from "../snippets.ts";
import {
  FAMILY,
  MASTER_MACROS,
  NODE,
  partnerValue,
  STATION_MACRO,
  STATION_STATICS,
  type StationStatics,
  stationKey,
  TBSY,
  UNSET,
  watchedStations,
} from "./channel.ts";
import { exchange } from "./exchange.ts";

const MS_PER_TENTH = 100;
const LONGEST_PAUSE_MS = 3_600_000;

type StationBox = Omit<FBoxContext, "statics" | "adjust"> & {
  readonly statics: StationStatics;
  readonly adjust: Readonly<Record<"node" | "pauseMs" | "shortPause" | "longPause", number>>;
};

function reconnectTime(name: string, summary: string): FBoxAdjust {
  return { name, default: UNSET, min: UNSET, max: Math.floor(INT_MAX / MS_PER_TENTH), format: "%1p", summary };
}

/** Leaves the ACCU high if the last transfer with the station ended at least `pause` ago. */
function isSilentFor(box: StationBox, pause: string): FBoxCode {
  const elapsed = box.register();
  return [readElapsed(box, box.statics.LostAt, box.register(), elapsed), compare(elapsed, ">=", pause)];
}

/** Opens the station to the transfer boxes, a lost one only after the pause. */
function admit(box: StationBox, enable: string, pause: string): FBoxCode {
  const { Open, Lost } = box.statics;
  return [copyBit(enable, Open), when(box, [`STH ${Open}`, `ANH ${Lost}`], [isSilentFor(box, pause), `OUT ${Open}`])];
}

/** Boxes saved by PG5 do not refer to their station box, and may wait for it to be online. So it asks by itself. */
function watch(box: StationBox, enable: string, self: FBoxInstance): FBoxCode {
  const { Open, Online, Lost, LostAt } = box.statics;
  const { shortPause, longPause } = box.adjust;
  const short = box.number(shortPause * MS_PER_TENTH);
  const long = box.number(Math.max(shortPause, longPause) * MS_PER_TENTH);
  const [heardAt, pause, lostFor, isDue] = [box.memory("R"), box.register(), box.register(), box.flag()];
  const flag = (): string => box.memory("F");
  const statics = { Asked: flag(), Queued: flag(), Active: flag(), Failed: flag(), Ticket: box.memory("R") };
  const pins = { inputs: { enable: isDue }, outputs: { error: box.flag() } };
  const probe = { ...box, ...pins, statics, adjust: { station: 0, node: 0, address: 0 }, reference: self };
  box.onStart(readMilliseconds(LostAt));
  return [
    when(box, `STL ${Lost}`, `COPY ${LostAt}, ${heardAt}`),
    [`SUB ${LostAt}, ${heardAt}, ${lostFor}`, `AND ${lostFor}, ${box.number(INT_MAX)}, ${lostFor}`],
    when(box, compare(lostFor, "<", long), `ADD ${short}, K 0, ${pause}`, `ADD ${long}, K 0, ${pause}`),
    admit(box, enable, pause),
    [isSilentFor(box, short), `ORL ${Online}`, `OUT ${isDue}`],
    [`STH ${isDue}`, `ANH ${Open}`, `ANL ${statics.Queued}`, `OUT ${isDue}`],
    exchange(probe, { start: (channel) => `SRXM ${channel}, 1, R 0, ${box.memory("R")}` }),
  ];
}

export const SBUS_STATION = defineFBox({
  macro: STATION_MACRO,
  family: FAMILY,
  title: "S-Bus station",
  face: "S-Bus Station",
  width: 10,
  evidence: "interface",
  cyclic: true,
  behaviour:
    "Names the partner of the SEND and RCV boxes that refer to it, and holds them back unless enabled. `online` is high once the station has answered. `lost` replaces it when a transfer gets no answer, and the station is then tried only once in each pause, which leaves the channel to the others. With `shortPause`, as PG5 saves it, it also governs the later boxes of its file that have its master and its station number, and reads R 0 of a station that has been silent for that time.",
  references: Object.values(MASTER_MACROS),
  inputs: { enable: "En_B" },
  outputs: { busy: "Bsy_B", online: "ConS_SB", lost: "ConL_B" },
  constants: { station: { notation: "Stn_Ik", accepts: ["K"] } },
  statics: STATION_STATICS,
  adjust: {
    node: NODE,
    pauseMs: {
      name: "Pause",
      default: 5000,
      min: 0,
      max: LONGEST_PAUSE_MS,
      summary: "The time between tries of a lost station",
    },
    shortPause: reconnectTime("TIS", `In 0.1 s. Unless ${UNSET}, it takes the place of \`pauseMs\``),
    longPause: reconnectTime("TIL", "In 0.1 s. The pause once the station has been lost for this time"),
  },
  generate(box) {
    const { inputs, outputs, statics, constants, adjust, reference } = box;
    const { Open, Busy, Online, Lost } = statics;
    const { value, operand } = constants.station;
    if (value !== undefined && (value < 0 || value > 255)) box.reject(`the station must be 0 to 255, not ${value}`);
    if (!reference || partnerValue(box, reference, adjust.node, operand) === undefined) return false;
    box.onStart([Open, Busy, Online, Lost].map((flag) => setBit(flag, false)));
    const watches = adjust.shortPause !== UNSET;
    if (watches && value !== undefined) box.perFile(watchedStations).set(stationKey(reference, value), box);
    return [
      watches ? watch(box, inputs.enable, box) : admit(box, inputs.enable, box.number(adjust.pauseMs)),
      [`STL ${reference.statics.Dia}+${TBSY}`, `RES ${Busy}`],
      [copyBit(Busy, outputs.busy), copyBit(Online, outputs.online), copyBit(Lost, outputs.lost)],
    ];
  },
});
