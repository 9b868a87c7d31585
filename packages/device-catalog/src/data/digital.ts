import type { Evidence, Module } from "../entries.ts";
import { DOUBTFUL, hivePage, manualPage, PG5_FILE, RECALLED } from "./evidence.ts";
import { both, type IoRow, modulesOf, only } from "./io-row.ts";

const offsets = (count: number, first = 0): number[] => Array.from({ length: count }, (_, index) => first + index);
const apart = (pcd2: number, pcd3: number): IoRow["draws"] => ({ ...only("PCD2", pcd2), ...only("PCD3", pcd3) });

function row(number: string, description: string, draws: IoRow["draws"], general: Evidence): IoRow {
  return { number, kind: "digital", description, draws, evidence: { general } };
}

function input(number: string, count: number, text: string, draws: IoRow["draws"], general: Evidence): IoRow {
  return { ...row(number, `${count} digital inputs, ${text}`, draws, general), inputs: offsets(count) };
}

function output(number: string, count: number, text: string, draws: IoRow["draws"], general: Evidence): IoRow {
  return { ...row(number, `${count} digital outputs, ${text}`, draws, general), outputs: offsets(count) };
}

const E11X = hivePage("pcd2-series/pcd2-series_manual_1205035-19.html");
const E160 = manualPage("pcd1-series", 147);
const E165 = manualPage("pcd2-series", 25);
const ISOLATED = hivePage("pcd2-series/1205035?page=27");
const OUTPUTS = manualPage("pcd2-series", 42);

const ROWS: readonly IoRow[] = [
  input("E110", 8, "15..30 VDC, 8 ms", both(24), E11X),
  input("E111", 8, "15..30 VDC, 0.2 ms", both(24), E11X),
  input("E112", 8, "12 VDC, 9 ms", both(24), E11X),
  input("E116", 8, "5 VDC, 0.2 ms", both(24), E11X),
  input("E160", 16, "24 VDC, 8 ms, ribbon cable", apart(72, 10), E160),
  input("E161", 16, "24 VDC, 0.2 ms, ribbon cable", apart(72, 10), E160),
  { ...input("E165", 16, "24 VDC, 8 ms, spring terminals", apart(72, 10), E165), pcd3Current: PG5_FILE },
  input("E166", 16, "24 VDC, 0.2 ms, spring terminals", apart(72, 10), E165),
  input("E500", 6, "115..230 VAC, isolated", both(1), ISOLATED),
  input("E610", 8, "24 VDC, 10 ms, isolated", both(24), ISOLATED),
  input("E611", 8, "24 VDC, 0.2 ms, isolated", both(24), ISOLATED),
  input("E613", 8, "48 VDC, 9 ms, isolated", both(24), ISOLATED),
  input("E616", 8, "5 VDC, 0.2 ms, isolated", both(24), ISOLATED),
  output("A200", 4, "relay, make, 2 A, 250 VAC or 50 VDC", both(15), OUTPUTS),
  output("A210", 4, "relay, break, 2 A, 250 VAC or 50 VDC", both(15), OUTPUTS),
  output("A220", 6, "relay, make, 2 A, 250 VAC", both(20), OUTPUTS),
  output("A250", 8, "relay, make, 2 A, 48 VAC", only("PCD2", 25), OUTPUTS),
  output(
    "A251",
    8,
    "relay, 6 changeover and 2 make, 2 A",
    only("PCD3", 25),
    hivePage("pcd2-series/pcd2-series_manual_1205035-175.html"),
  ),
  output("A300", 6, "transistor, 2 A, 10..32 VDC", both(20), RECALLED),
  output("A400", 8, "transistor, 0.5 A, 5..32 VDC", both(25), RECALLED),
  output("A410", 8, "transistor, 0.5 A, 5..32 VDC, isolated", both(24), OUTPUTS),
  output("A460", 16, "transistor, 0.5 A, 10..32 VDC, ribbon cable", apart(74, 10), RECALLED),
  output("A465", 16, "transistor, 0.5 A, 10..32 VDC, spring terminals", apart(74, 10), RECALLED),
  {
    ...output(
      "A810",
      4,
      "relay with manual override; offsets 8..11 read the mode",
      only("PCD3", 40),
      manualPage("pcd2-series", 189),
    ),
    inputs: offsets(4, 8),
    pcd3Current: PG5_FILE,
  },
  row("A860", "Light and blind control, 2 outputs of 250 VAC and 2 inputs", only("PCD3", 18), RECALLED),
  {
    ...row("B100", "2 digital inputs, 2 outputs and 4 of either", both(25), hivePage("pcd2-series/1205035?page=199")),
    inputs: offsets(6),
    outputs: offsets(6, 2),
  },
  {
    ...row(
      "B160",
      "16 digital inputs or outputs in groups of 4, 24 VDC",
      { PCD2: { vPlus: 0 }, ...only("PCD3", 120) },
      RECALLED,
    ),
    inputs: offsets(16),
    outputs: offsets(16),
    pcd3Current: DOUBTFUL,
  },
];

export const DIGITAL_MODULES: readonly Module[] = ROWS.flatMap(modulesOf);
