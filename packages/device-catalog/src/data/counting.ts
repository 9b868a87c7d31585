import type { Evidence, Module } from "../entries.ts";
import { manualPage, RECALLED, reseller } from "./evidence.ts";
import { both, type IoRow, modulesOf, only } from "./io-row.ts";

function row(number: string, description: string, draws: IoRow["draws"], general: Evidence = RECALLED): IoRow {
  return { number, kind: "counting", description, draws, evidence: { general } };
}

const local = (motion: IoRow): IoRow => ({ ...motion, notInRio: true });
const wide = (number: string, description: string, v5: number): IoRow => ({
  ...row(number, description, only("PCD2", v5, 20)),
  width: 2,
});
const UNKNOWN = { PCD2: {}, PCD3: {} };

const ROWS: readonly IoRow[] = [
  row("H100", "1 counter, 16 bits, 20 kHz, one direct output", both(90), manualPage("pcd2-series", 118)),
  row(
    "H110",
    "1 counter, 24 bits, 100 kHz; measures frequency, period and pulses",
    both(90),
    reseller("https://www.chnfcs.com/manual/SAIA-Burgess-PCD2-H110.html?pagenum=1"),
  ),
  row("H112", "2 counters, 24 bits, 150 kHz", UNKNOWN),
  row("H114", "4 counters, 24 bits, 150 kHz", UNKNOWN, reseller("https://www.chnfcs.com/argument/Saia-PCD2-H114.html")),
  row("H150", "SSI absolute encoder, 4 outputs", both(25)),
  local(row("H210", "1 stepper axis, about 19.5 kHz", both(85))),
  local(row("H310", "1 servo axis, 24 V encoder", both(140))),
  local(row("H311", "1 servo axis, 5 V encoder, which adds up to 300 mA on +5 V", both(140))),
  wide("H320", "2 servo axes, 24 V encoder", 230),
  wide("H322", "1 servo axis (slave), 24 V encoder", 230),
  wide("H325", "2 servo axes, 5 V or SSI encoder", 250),
  wide("H327", "1 servo axis (slave), 5 V or SSI encoder", 250),
];

export const COUNTING_MODULES: readonly Module[] = ROWS.flatMap(modulesOf);
