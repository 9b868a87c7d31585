import type { Origin, Value } from "@pcd-sdk/core";
import type { ProgramDifference, StimulusStep, VerifyResult, VerifyRun } from "@pcd-sdk/vm";
import { formatCodePlace, formatOrigin } from "../../code-place.ts";
import { formatTable } from "../../table.ts";
import { counted } from "../project/report.ts";

type Names = readonly [string, string];

const MOST_NAMES = 12;
const MOST_WRITERS = 3;
const MOST_STEPS = 40;
const LETTERS = ["A", "B"] as const;
const CAVEAT = "This is a test, not a proof: it finds only what its stimuli reach.";

/** The result of `pcd verify` as text. `names` are those of the two programs. */
export function formatVerification(result: VerifyResult, names: Names, toleranceCycles: number): string {
  const { runs, unmatched, skipped, alike } = result;
  const [first] = runs;
  const tolerance = toleranceCycles > 0 ? `, with a tolerance of ${counted(toleranceCycles, "cycle")}` : "";
  const timerMs = Math.max(...runs.map(({ unfinishedTimerMs = 0 }) => unfinishedTimerMs));
  const sections = [
    `A is ${names[0]}, B is ${names[1]}${tolerance}.`,
    first && !first.origin ? formatWhole(first) : formatParts(runs),
    ...unmatched.map(
      (list, side) =>
        list.length > 0 &&
        `Not compared, since only ${LETTERS[side]} has them or they are its scratch space: ${listed(list)}`,
    ),
    skipped.length > 0 && `Left out, since one program only simulates them: ${listed(skipped.map(titleOf))}`,
    alike &&
      timerMs > 0 &&
      `A timer of ${formatTime(Math.ceil(timerMs / 1000) * 1000)} may never have run out. Give more --wait and --cycles to test it.`,
    alike && CAVEAT,
  ];
  return sections.filter(Boolean).join("\n");
}

function formatWhole(run: VerifyRun): string {
  const { difference, cycles, cycleMs, timeMs, compared, stimulated, coverage } = run;
  const extent = `${counted(cycles, "cycle")} of ${cycleMs} ms, spread over ${formatTime(timeMs)} of virtual time`;
  const shares = coverage.map(
    ({ executed, instructions }, side) => `${percent(executed, instructions)} of ${LETTERS[side]}`,
  );
  return [
    difference ? `${formatDifference(difference)}\nThe test ran ${extent}.` : `No difference in ${extent}.`,
    `It compared ${counted(compared, "value")}, stimulated ${stimulated}, and executed ${shares.join(" and ")}.`,
  ].join("\n");
}

function formatParts(runs: readonly VerifyRun[]): string {
  const rows = runs.map(({ origin = {}, difference, compared, coverage }) => [
    titleOf(origin),
    difference ? "DIFFERS" : compared > 0 ? "alike" : "nothing to compare",
    String(compared),
    ...coverage.map(({ executed, instructions }) => percent(executed, instructions)),
  ]);
  const details = runs.flatMap(({ origin = {}, difference }) =>
    difference ? `\n${titleOf(origin)}\n${formatDifference(difference)}` : [],
  );
  const blind = runs.filter(({ difference, compared }) => !difference && compared === 0).length;
  const noun = runs[0]?.origin?.box === undefined ? "pages" : "boxes";
  const outcome = `${runs.length - details.length - blind} of ${runs.length} ${noun} are alike`;
  const rest = [details.length > 0 && `${details.length} differ`, blind > 0 && `${blind} write nothing to compare`];
  const summary = `${[outcome, ...rest].filter(Boolean).join(", ")}, in ${counted(runs[0]?.cycles ?? 0, "cycle")} each.`;
  return [formatTable([["", "Result", "Values", "Executed of A", "of B"], ...rows]), ...details, "", summary].join(
    "\n",
  );
}

function formatDifference({ name, values, cycle, timeMs, writers, stimulus, others }: ProgramDifference): string {
  const places = writers.flatMap((list, side) =>
    list.length > 0
      ? `  ${LETTERS[side]} writes it at ${listed([...new Set(list.map(formatCodePlace))], MOST_WRITERS)}`
      : [],
  );
  const steps = stimulus.slice(0, MOST_STEPS).map((step) => `    ${formatStep(step)}`);
  const cut =
    stimulus.length > MOST_STEPS ? [`    ... and ${stimulus.length - MOST_STEPS} more; --json lists them all`] : [];
  const pageNames = [...new Set(writers.flat().flatMap(({ origin }) => origin?.pageName ?? []))];
  const page = pageNames.length > 0 ? `, on page ${listed(pageNames, MOST_WRITERS)}` : "";
  return [
    `${name} differs after ${formatTime(timeMs)} (cycle ${cycle})${page}: ${shown(values[0])} in A, ${shown(values[1])} in B`,
    ...places,
    "  To reproduce it in a new virtual PCD:",
    ...steps,
    ...cut,
    ...(others.length > 0 ? [`  These differ too, at some time in the test: ${listed(others)}`] : []),
  ].join("\n");
}

function formatStep(step: StimulusStep): string {
  if (step.kind === "set") return `set ${step.name} = ${shown(step.value)}`;
  if (step.kind === "scan") return `scan ${step.cycles}`;
  return step.kind === "clock" ? `clock ${step.time}` : step.kind;
}

function titleOf(origin: Origin): string {
  const box = origin.boxType !== undefined && origin.box !== undefined ? ` ${origin.box}` : "";
  return `${formatOrigin(origin)}${box}${origin.pageName ? ` (${origin.pageName})` : ""}`;
}

function shown(value: Value | string): string {
  return String(typeof value === "boolean" ? Number(value) : value);
}

function listed(names: readonly string[], most = MOST_NAMES): string {
  return `${names.slice(0, most).join(", ")}${names.length > most ? ` and ${names.length - most} more` : ""}`;
}

/** Rounded down, so that 100 % means all. */
function percent(part: number, whole: number): string {
  return whole === 0 ? "none" : `${Math.floor((100 * part) / whole)} %`;
}

function formatTime(ms: number): string {
  return `${Number((ms / 1000).toFixed(3))} s`;
}
