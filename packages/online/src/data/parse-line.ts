import { isPcdError } from "@pcd-sdk/core";
import { parseInteger, parseTime } from "@pcd-sdk/core/internal";
import { CLEARABLE, MAX_WAIT_MS } from "./check-data.ts";
import { findGroupedDigits } from "./digit-groups.ts";
import { findPlaceProblem, holdsWords, limitsOf, parseDataRange } from "./ranges.ts";
import type { DataCommand, DataRun, DataType, DataUnit } from "./types.ts";
import { parseWord } from "./values.ts";

/** What is wrong with a line, and where, counted from 0. */
export interface LineProblem {
  readonly kind: "problem";
  readonly message: string;
  readonly index: number;
}

const PLACE = /^(\s*)(DB|TEXT|[RTCOFI]) ?(\d+)(?:\.(\d+))?(?:\s*[,:;]\s*|\s+|$)/i;
const VALUE = /([^\s,:;]*)\s*([,:;]?)\s*/y;
const EMPTY_CELL = /\S *\t *\t/;
const COMMANDS = "RUN, STOP, RESTART COLD, RESTART WARM, CLEAR, WAIT or READ";

const problem = (message: string, index = 0): LineProblem => ({ kind: "problem", message, index });

/**
 * Data comes as one run for each change of unit. `separator` is the one that the file declares: a tab, a space, a comma,
 * a colon or a semicolon.
 */
export function parseLine(
  text: string,
  separator: string | undefined,
  timeBaseMs: number,
): (DataRun | DataCommand)[] | LineProblem {
  const [head, indent = "", letters = "", number, position] = PLACE.exec(text) ?? [];
  if (head === undefined) {
    const command = parseCommand(text);
    return command.kind === "problem" ? command : [command];
  }
  const gap = EMPTY_CELL.exec(text);
  // Passing over it would move the values after it to other addresses.
  if (gap) return problem("A value is missing between two tabs", gap.index + gap[0].length - 1);
  const type = letters.toUpperCase() as DataType;
  const hasBlock = type === "DB" || type === "TEXT" || position !== undefined;
  const place = hasBlock ? { block: Number(number), start: Number(position ?? 0) } : { start: Number(number) };
  const content = parseValues(text, head.length, type, timeBaseMs, head.includes(";") ? ";" : separator?.trim());
  if ("kind" in content) return content;
  const valueText = text.slice(head.length);
  const grouped = findGroupedDigits(valueText, (separator === "\t" ? text.trim() : valueText).includes("\t"));
  if (grouped) {
    const advice = "Write one number without it, a float with its F, and a tab between two values";
    return problem(`"${grouped[0]}" may have a thousands separator. ${advice}`, head.length + grouped.index);
  }
  const mayBeFraction = separator === undefined && holdsWords(type) && !head.includes(",");
  if (mayBeFraction && /^[+-]?\d+,\d+$/.test(valueText)) {
    return problem("Write a decimal point for a fraction, or a space after the comma for two values", head.length);
  }
  const run = { kind: "data", type, ...place, values: content.values } as const;
  const message = findPlaceProblem(run);
  return message ? problem(message, indent.length) : splitByUnit(run, content.units);
}

function splitByUnit(run: DataRun, units: readonly DataUnit[]): DataRun[] {
  const starts = units.flatMap((unit, offset) => (unit === units[offset - 1] ? [] : [offset]));
  return starts.map((offset, index) => ({
    ...run,
    start: run.start + offset,
    values: run.values.slice(offset, starts[index + 1]),
    unit: units[offset],
  }));
}

function parseValues(
  text: string,
  from: number,
  type: DataType,
  timeBaseMs: number,
  declared?: string,
): { values: number[]; units: DataUnit[] } | LineProblem {
  const values: number[] = [];
  const [min, max] = limitsOf(type);
  const units: DataUnit[] = [];
  let expected = declared;
  let index = from;
  do {
    VALUE.lastIndex = index;
    const [whole = "", token = "", separator = ""] = VALUE.exec(text) ?? [];
    const parsed = parseWord(token, timeBaseMs);
    if (!parsed)
      return problem(token ? `"${token}" is not a value such as 12, 0FFH or 1.5F` : "A value is missing", index);
    const word =
      parsed.unit === "decimal" && min < 0 && parsed.word > max && parsed.word < 2 ** 32
        ? parsed.word | 0
        : parsed.word;
    const isFloat = parsed.unit === "float" || parsed.unit === "ieee";
    if (word < min || word > max || (isFloat && !holdsWords(type)))
      return problem(`${type} takes ${min} to ${max}, not ${token}`, index);
    const isLast = index + whole.length >= text.length && separator === "";
    // A semicolon may be meant as a comment, so it counts only in a line that has one after its address too.
    expected ??= separator === ";" ? "" : separator;
    // Otherwise a decimal comma would pass as two values.
    if (!isLast && separator !== expected)
      return problem(
        "The separators differ. A fraction needs a decimal point, and a comment a space before it",
        index + token.length,
      );
    values.push(word);
    units.push(parsed.unit);
    index += whole.length;
  } while (index < text.length);
  return { values, units };
}

function parseCommand(text: string): DataCommand | LineProblem {
  const [name = "", ...words] = text.trim().toUpperCase().split(/\s+/);
  const rest = words.join(" ");
  const refuse = (message: string): LineProblem => problem(message, text.length - text.trimStart().length);
  if ((name === "RUN" || name === "STOP") && rest === "") return { kind: name === "RUN" ? "run" : "stop" };
  if (name === "RESTART" && (rest === "COLD" || rest === "WARM"))
    return { kind: rest === "COLD" ? "restart-cold" : "restart-warm" };
  if (name === "CLEAR") {
    const media = CLEARABLE.find((each) => each.toUpperCase() === rest);
    return media ? { kind: "clear", media } : refuse("CLEAR takes R, F, T, O or ALL");
  }
  if (name === "WAIT") {
    const ms = parseInteger(rest) ?? parseTime(rest) ?? Infinity;
    return ms <= MAX_WAIT_MS ? { kind: "wait", ms } : refuse(`WAIT takes milliseconds from 0 to ${MAX_WAIT_MS}`);
  }
  if (name !== "READ" || rest === "")
    return refuse(`Expected an address with values, such as R100 1 2, or ${COMMANDS}`);
  try {
    return { kind: "read", ranges: words.map(parseDataRange) };
  } catch (error) {
    if (!isPcdError(error)) throw error;
    return refuse(error.message);
  }
}
