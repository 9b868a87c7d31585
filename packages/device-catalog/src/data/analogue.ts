import type { AnalogueChannels, AnalogueRange, Evidence, Module } from "../entries.ts";
import { DOUBTFUL, hivePage, manualPage, PG5_FILE, PG5_MANUAL, RECALLED, vendor } from "./evidence.ts";
import { both, type IoRow, modulesOf, only } from "./io-row.ts";

function signal(unit: AnalogueRange["unit"], min: number, max: number): AnalogueRange {
  return { name: `${min}..${max}${unit}`, unit, span: [min, max] };
}

function sensor(name: string, span?: readonly [number, number]): AnalogueRange {
  return { name, unit: "°C", ...(span && { span }) };
}

/** Channels whose voltage and current ranges fill the converter's whole scale. */
function channels(count: number, bits: number, ...ranges: AnalogueRange[]): AnalogueChannels {
  const raw = [0, 2 ** bits - 1] as const;
  return { count, bits, ranges: ranges.map((range) => (range.unit === "°C" ? range : { ...range, raw })) };
}

function summary(direction: string, { count, bits, ranges }: AnalogueChannels): string {
  return `${count} analogue ${direction}, ${bits} bits, ${ranges.map((range) => range.name).join(" or ")}`;
}

function input(number: string, analogueInputs: AnalogueChannels, draws: IoRow["draws"], general: Evidence): IoRow {
  return {
    number,
    kind: "analogue",
    description: summary("inputs", analogueInputs),
    analogueInputs,
    draws,
    evidence: { general },
  };
}

function output(number: string, analogueOutputs: AnalogueChannels, draws: IoRow["draws"], general: Evidence): IoRow {
  return {
    number,
    kind: "analogue",
    description: summary("outputs", analogueOutputs),
    analogueOutputs,
    draws,
    evidence: { general },
  };
}

function withOutputs(row: IoRow, analogueOutputs: AnalogueChannels): IoRow {
  return { ...row, description: `${row.description}; ${summary("outputs", analogueOutputs)}`, analogueOutputs };
}

const noted = (row: IoRow, note: string): IoRow => ({ ...row, description: `${row.description}, ${note}` });
const isolated = (row: IoRow): IoRow => ({ ...noted(row, "isolated"), watchdogSafe: true });
const recalledRanges = (row: IoRow): IoRow => ({ ...row, evidence: { ...row.evidence, ranges: RECALLED } });

const VOLTS = signal("V", 0, 10);
const BIPOLAR = signal("V", -10, 10);
const CURRENT = signal("mA", 0, 20);
const LIVE_ZERO = signal("mA", 4, 20);
const PT_NI_1000 = [sensor("Pt1000"), sensor("Ni1000")];

const W2X0 = vendor("https://issuhub.com/view/index/5308?pageIndex=187");
const W6X5 = manualPage("pcd2-series", 98);
const W340_RANGES = [VOLTS, signal("V", 0, 2.5), CURRENT, ...PT_NI_1000, sensor("Ni1000LS", [-60, 240])];
const W380_RANGES = [
  BIPOLAR,
  signal("mA", -20, 20),
  signal("ohm", 0, 2500),
  signal("ohm", 0, 300_000),
  sensor("Pt1000", [-50, 400]),
  sensor("Ni1000", [-50, 200]),
];
const W745_RANGES = ["TypeJ", "TypeK", "Pt100", "Ni100", "Pt1000", "Ni1000"].map((name) => sensor(name));

const ROWS: readonly IoRow[] = [
  input("W200", channels(8, 10, VOLTS), both(8, 5), W2X0),
  input("W210", channels(8, 10, CURRENT), both(8, 5), W2X0),
  input("W220", channels(8, 10, ...PT_NI_1000), both(8, 16), RECALLED),
  recalledRanges(input("W300", channels(8, 12, VOLTS), both(8, 5), PG5_MANUAL)),
  recalledRanges(input("W310", channels(8, 12, CURRENT), both(8, 5), PG5_MANUAL)),
  {
    ...recalledRanges(input("W340", channels(8, 12, ...W340_RANGES), both(8, 20), manualPage("pcd2-m170", 202))),
    pcd3Current: PG5_FILE,
  },
  input("W350", channels(8, 12, sensor("Pt100", [-50, 600]), sensor("Ni100", [-50, 250])), both(8, 30), RECALLED),
  input("W360", channels(8, 12, sensor("Pt1000", [-50, 150])), both(8, 20), RECALLED),
  input(
    "W380",
    { count: 8, bits: 13, ranges: W380_RANGES },
    { PCD2: {}, ...only("PCD3", 25, 25) },
    hivePage("pcd2-series/1205035?page=294"),
  ),
  isolated(input("W305", channels(7, 12, VOLTS), both(60), RECALLED)),
  isolated(input("W315", channels(7, 12, CURRENT), both(60), RECALLED)),
  isolated(input("W325", channels(7, 12, BIPOLAR), both(60), RECALLED)),
  { ...output("W400", channels(4, 8, VOLTS), both(1, 30), RECALLED), pcd3Current: PG5_FILE },
  output("W410", channels(4, 8, VOLTS, CURRENT, LIVE_ZERO), both(1, 30), RECALLED),
  withOutputs(input("W500", channels(2, 12, VOLTS, BIPOLAR), both(200), RECALLED), channels(2, 12, VOLTS, BIPOLAR)),
  withOutputs(input("W510", channels(2, 12, CURRENT), only("PCD2", 200), RECALLED), channels(2, 12, VOLTS, BIPOLAR)),
  withOutputs(
    input("W525", channels(4, 14, VOLTS, CURRENT, LIVE_ZERO, sensor("Pt500"), ...PT_NI_1000), both(40), RECALLED),
    channels(2, 12, VOLTS, CURRENT, LIVE_ZERO),
  ),
  output("W600", channels(4, 12, VOLTS), both(4, 20), RECALLED),
  recalledRanges(output("W610", channels(4, 12, VOLTS, CURRENT, BIPOLAR), both(110), PG5_MANUAL)),
  isolated(output("W605", channels(6, 10, VOLTS), both(110), W6X5)),
  isolated(output("W625", channels(6, 10, BIPOLAR), both(110), W6X5)),
  {
    ...isolated(output("W615", channels(4, 10, CURRENT), { ...only("PCD2", 55), ...only("PCD3", 55, 90) }, RECALLED)),
    evidence: { general: RECALLED, ranges: W6X5 },
    pcd3Current: DOUBTFUL,
  },
  {
    number: "W720",
    kind: "analogue",
    description: "2 scales with load cells, 18 bits",
    draws: { ...only("PCD2", 60, 100), PCD3: {} },
    evidence: { general: RECALLED },
  },
  input("W745", channels(4, 16, ...W745_RANGES), both(200), RECALLED),
  {
    ...noted(output("W800", channels(4, 10, VOLTS), only("PCD3", 45, 35), RECALLED), "3 with manual override"),
    watchdogSafe: true,
  },
];

export const ANALOGUE_MODULES: readonly Module[] = ROWS.flatMap(modulesOf);
