import { requireType } from "./arguments.ts";
import { PcdError, requireInteger } from "./error.ts";
import { encodeFloat, shortestFloat } from "./float.ts";
import { parseLiteral } from "./literal.ts";
import { checkOptions } from "./options.ts";
import { type DataBlockTag, decodeValue, describeTag, isBitTag, type Tag, type Value } from "./tag.ts";
import { DEFAULT_TIME_BASE_MS, toTicks } from "./timers.ts";

/** The options of {@link parseValue}. */
export interface ParseValueOptions {
  /** What 1 in a timer stands for, which `timerSettingsOf(program).unitMs` tells. Default 100. */
  readonly timeBaseMs?: number;
}

/**
 * The value that a user means by `12`, `-21.5`, `0FFH`, `0xFF`, `1010Q`, `T#5s`, `on` or `off`. As in IL, a time counts
 * in the time base, and `0FFFFFFFFH` is -1 to a signed tag. Throws `core/invalid-value` for other text. Whether the value
 * fits the tag is checked when it is written.
 */
export function parseValue(text: string, tag?: Tag | DataBlockTag, options: ParseValueOptions = {}): Value {
  requireType("The text", text, "string");
  checkOptions(options, { timeBaseMs: "number" });
  const timeBaseMs = requireInteger("timeBaseMs", options.timeBaseMs ?? DEFAULT_TIME_BASE_MS, 1, 10_000);
  const refuse = (reason: string): never => {
    throw new PcdError("core/invalid-value", `"${text}" ${reason}${tag ? `, for ${describeTag(tag)}` : ""}`);
  };
  const { kind, value } =
    parseLiteral(text) ?? refuse("is not a number such as 42, -21.5, 0FFH or T#5s, nor on or off");
  if (kind === "bit") return value === 1;
  if (!tag) return kind === "time" ? toTicks(value, timeBaseMs) : value;
  const { format = "int32", scale = 1, offset = 0 } = tag;
  const isInteger = format === "int32" || format === "uint32";
  if ((kind === "ffp" || kind === "ieee") && isInteger) return refuse("is a float, but an integer is needed");
  if (kind === "time") {
    if (!isInteger || isBitTag(tag)) return refuse("is a time, which only an integer holds");
    return toTicks(value, timeBaseMs) * scale + offset;
  }
  const isWord = isInteger && !isBitTag(tag) && scale === 1 && offset === 0;
  const isPattern = kind === "pattern" && value >= 0 && value < 2 ** (tag.half ? 16 : 32);
  return isWord && isPattern ? decodeValue({ ...tag, half: tag.half && "low" }, [value]) : value;
}

/** A single-precision float has the fewest digits that still mean it. */
export function formatNumber(value: number, { format, scale, offset }: Tag | DataBlockTag): string {
  if ((format !== "ffp" && format !== "ieee") || scale !== undefined || offset !== undefined) return String(value);
  const word = encodeFloat(value, format);
  return String((word === undefined ? undefined : shortestFloat(word, format)) ?? value);
}
