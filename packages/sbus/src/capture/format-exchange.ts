import { formatHex } from "../protocol/bytes.ts";
import { formatRequest } from "../protocol/codec.ts";
import { expectsReply } from "../protocol/telegram.ts";
import type { CapturedExchange } from "./conversation.ts";

/** The commands that the table has no layout for. */
const OTHER_COMMANDS: Readonly<Record<number, string>> = {
  34: "read active transition",
  36: "write program lines",
  80: "write status flags",
  82: "write index register",
  83: "write instruction pointer",
  110: "change block",
  111: "clear history",
  112: "delete line",
  113: "conditional run",
  114: "insert line",
  115: "local cycle",
  116: "all cycles",
  117: "make text",
  118: "execute one instruction",
  119: "single step",
  145: "read hang-up timeout",
  152: "make DB",
  153: "clear DB",
  154: "clear text",
  158: "read call stack",
  163: "write EEPROM registers",
  165: "erase flash",
  166: "cold-restart flag",
  167: "write system buffer",
  168: "read system buffer",
  169: "blocks and files",
  170: "diagnostics",
  172: "change blocks in Run",
  173: "flash card",
  174: "firmware download",
  175: "web server tunnel",
};

/** One line, such as `station 10: read R 20..23 -> 0 9 51052 64030206`. */
export function formatExchange(exchange: CapturedExchange): string {
  const attempts = exchange.attempts > 1 ? ` (sent ${exchange.attempts} times)` : "";
  const line = `station ${exchange.telegram.station}: ${formatQuestion(exchange)} -> ${formatAnswer(exchange)}${attempts}`;
  return line.replace(/\p{Cc}/gu, " ");
}

function formatQuestion({ request, telegram: { body } }: CapturedExchange): string {
  if (!request) return `${OTHER_COMMANDS[body[0] ?? 0] ?? "unknown or malformed command"} [${formatHex(body)}]`;
  const carriers = request.command === "multiMedia" ? request.parts : [request];
  const data = carriers.flatMap((carrier) => Object.values(carrier).filter((value) => typeof value === "object"));
  return data.length === 0 ? formatRequest(request) : `${formatRequest(request)} = ${formatValue(data)}`;
}

function formatAnswer({ telegram, request, reply, result }: CapturedExchange): string {
  if (!reply) return expectsReply(telegram) ? "no answer" : "broadcast";
  if (result !== undefined) return result === true ? "ACK" : formatValue(result);
  const raw = reply.kind === "data" ? `[${formatHex(reply.data)}]` : reply.code === 0 ? "ACK" : `NAK ${reply.code}`;
  return request && !raw.startsWith("NAK") ? `${raw}, which does not fit` : raw;
}

function formatValue(value: unknown): string {
  if (value instanceof Uint8Array) return `[${formatHex(value)}]`;
  if (Array.isArray(value)) {
    const isNested = value.some((item) => typeof item !== "number");
    return value.map((item) => (item === true ? "ACK" : formatValue(item))).join(isNested ? "; " : " ");
  }
  if (typeof value !== "object" || value === null) return String(value);
  return Object.entries(value)
    .map((entry) => entry.join(" "))
    .join(", ");
}
