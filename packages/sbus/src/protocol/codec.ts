import { invalidArgument, isPcdError, PcdError, requireInteger } from "@pcd-sdk/core";
import { orUndefined } from "@pcd-sdk/core/internal";
import { DATA_COMMANDS } from "./commands/data.ts";
import { DEBUGGING_COMMANDS } from "./commands/debugging.ts";
import type { CommandTable, Form } from "./commands/definition.ts";
import { MULTI_MEDIA } from "./commands/multi-media.ts";
import { createRequestCodec } from "./commands/request-codec.ts";
import { SYSTEM_COMMANDS } from "./commands/system.ts";
import type { CommandName, CommandRequest, CommandResult } from "./messages.ts";
import { ACK_CODES, type Effect, type Reply } from "./telegram.ts";

/** The one table behind client, station, serial framing and capture decoder. */
export const COMMANDS: CommandTable<CommandName> = {
  ...DATA_COMMANDS,
  multiMedia: MULTI_MEDIA,
  ...SYSTEM_COMMANDS,
  ...DEBUGGING_COMMANDS,
};

const REQUESTS = createRequestCodec(COMMANDS);

const NAK_REASONS: Readonly<Record<number, string>> = {
  [ACK_CODES.refused]: "the address may not exist, or the station does not allow it",
  [ACK_CODES.password]: "the PCD is protected by a password",
  [ACK_CODES.reducedProtocol]: "the port runs the reduced protocol",
  [ACK_CODES.portInUse]: "the PGU port is in use",
};

/** The body of a telegram: command code and parameters. Throws `core/invalid-argument` for a value that does not fit. */
export function encodeRequest(request: CommandRequest): Uint8Array {
  return REQUESTS.encode(request);
}

/** The request in a telegram's body. Throws `sbus/bad-request`. */
export function decodeRequest(body: Uint8Array): CommandRequest {
  try {
    return REQUESTS.decode(body);
  } catch (error) {
    throw isPcdError(error) ? new PcdError("sbus/bad-request", error.message) : error;
  }
}

export function tryDecodeRequest(body: Uint8Array): CommandRequest | undefined {
  return orUndefined(() => REQUESTS.decode(body));
}

export const requestLength: (start: Uint8Array) => number | undefined = REQUESTS.length;

export function answerForm<Name extends CommandName>(
  request: CommandRequest<Name>,
): Form<CommandResult<Name>, unknown> | undefined {
  return COMMANDS[request.command as Name].answer;
}

/** The reply that carries a command's result. */
export function encodeAnswer<Name extends CommandName>(
  request: CommandRequest<Name>,
  result: CommandResult<Name>,
): Reply {
  const form = answerForm(request);
  if (!form) return { kind: "ack", code: ACK_CODES.done };
  const data = form.encode(result, request);
  if (data.length !== form.length(data, request)) {
    throw invalidArgument(
      `The result does not have the size that ${formatRequest(request as CommandRequest)} asks for`,
    );
  }
  return { kind: "data", data };
}

/** Whether a reply has the kind and length that the request calls for. A NAK always has. */
export function fitsRequest(request: CommandRequest, reply: Reply): boolean {
  const form = answerForm(request);
  if (reply.kind === "ack") return reply.code !== ACK_CODES.done || !form;
  return reply.data.length === form?.length(reply.data, request);
}

/** The result in a reply. Throws `sbus/refused` for a NAK, and `sbus/bad-answer` for a reply that does not fit. */
export function decodeAnswer<Name extends CommandName>(
  request: CommandRequest<Name> & { readonly command: Name },
  reply: Reply,
): CommandResult<Name> {
  if (reply.kind === "ack" && reply.code !== ACK_CODES.done) throw refusal(request as CommandRequest, reply.code);
  const badAnswer = (cause: string): PcdError =>
    new PcdError("sbus/bad-answer", `The answer to ${formatRequest(request as CommandRequest)} is wrong: ${cause}`);
  if (!fitsRequest(request as CommandRequest, reply)) {
    throw badAnswer(reply.kind === "ack" ? "it is an ACK" : `it has ${reply.data.length} bytes of data`);
  }
  try {
    return (reply.kind === "ack" || answerForm<Name>(request)?.decode(reply.data, request)) as CommandResult<Name>;
  } catch (error) {
    throw isPcdError(error) ? badAnswer(error.message) : error;
  }
}

export function refusal(request: CommandRequest, nak: number): PcdError {
  const reason = NAK_REASONS[requireInteger("A NAK code", nak, 1, 0xffff)] ?? "the reason is not known";
  const message = `The station refused ${formatRequest(request)} with NAK ${nak}: ${reason}`;
  return new PcdError("sbus/refused", message, { details: { nak } });
}

/** Whether a request reads, writes, or triggers something that must not happen twice. @internal */
export function effectOf(request: CommandRequest): Effect {
  if (request.command !== "multiMedia") return COMMANDS[request.command].effect;
  return request.parts.some((part) => part.command === "writeMedia") ? "write" : "read";
}

/** A request in a few words, without its data: `read R 20..23`. */
export function formatRequest(request: CommandRequest): string {
  const range = (first: number, count: number): string => (count > 1 ? `${first}..${first + count - 1}` : `${first}`);
  if (request.command === "readMedia") return `read ${request.type} ${range(request.address, request.count)}`;
  if (request.command === "writeMedia") return `write ${request.type} ${range(request.address, request.values.length)}`;
  if (request.command === "multiMedia") return `multi-media (${request.parts.map(formatRequest).join(", ")})`;
  const { command, ...parameters } = request;
  const words = command.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replace(/\b(xob|eeprom)$/, upper);
  const shown = Object.entries(parameters).filter(([, value]) => typeof value !== "object" && value !== "own");
  return shown.length === 0 ? words : `${words} (${shown.map((entry) => entry.join(" ")).join(", ")})`;
}

function upper(text: string): string {
  return text.toUpperCase();
}
