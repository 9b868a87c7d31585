import { decodeString, MEDIUM_SIZES } from "@pcd-sdk/core";
import { formatClock } from "@pcd-sdk/core/internal";
import type { SystemFunctionCall } from "../host/system-calls.ts";
import type { Machine } from "../machine/machine.ts";
import { FLAG_BASE } from "../machine/memory.ts";
import type { Mail } from "../machine/state.ts";
import { expandText } from "../network/channels/text-fields.ts";
import { attempt, Unusable } from "../network/channels/unusable.ts";
import type { FirmwareLibrary } from "./library.ts";

// Nothing here reaches a network, and every function is over when its call returns.

/** Open Data Mode. Programs start it whether or not they use it, and the virtual PCD has none of its sockets. */
export const OPEN_DATA_MODE: FirmwareLibrary = { 0: () => {} };

export const IP_SERVICES: FirmwareLibrary = { 1: sendMail, 7: queryByName };

const MAX_MAILS = 1000;
const NO_TEXT = -1;
const UNKNOWN_NAME = -1;
const MAIL_PARAMETER = {
  port: 0,
  server: 1,
  user: 3,
  flags: 5,
  errorCode: 6,
  from: 7,
  to: 8,
  priority: 9,
  subject: 10,
  body: 11,
  html: 12,
  attachment: 13,
} as const;
const QUERY_PARAMETER = { name: 0, address: 2, status: 3, busy: 4 } as const;
/** The diagnostic flags of a mail: TDIA, TBSY and NEXE. */
const MAIL_FLAGS = 3;

/** A text with its fields filled in, and without the spaces that pad it. */
function textAt(machine: Machine, call: SystemFunctionCall, parameter: number): string {
  const bytes = Uint8Array.from(expandText(machine, call.read(parameter)), (character) => character.charCodeAt(0));
  return decodeString(bytes).trimEnd();
}

function composeMail(machine: Machine, call: SystemFunctionCall): Mail {
  const text = (key: keyof typeof MAIL_PARAMETER): string => textAt(machine, call, MAIL_PARAMETER[key]);
  const has = (key: keyof typeof MAIL_PARAMETER): boolean => call.read(MAIL_PARAMETER[key]) !== NO_TEXT;
  return {
    time: formatClock(machine.clockMs),
    server: text("server"),
    port: call.read(MAIL_PARAMETER.port),
    ...(has("user") && { user: text("user") }),
    from: text("from"),
    to: text("to"),
    subject: text("subject"),
    body: text("body"),
    priority: call.read(MAIL_PARAMETER.priority),
    html: call.read(MAIL_PARAMETER.html) !== 0,
    ...(has("attachment") && { attachment: text("attachment") }),
  };
}

function sendMail(machine: Machine, call: SystemFunctionCall): void {
  const flags = call.parameters[MAIL_PARAMETER.flags];
  if (
    call.parameters.length <= MAIL_PARAMETER.attachment ||
    flags?.type !== "F" ||
    flags.value > MEDIUM_SIZES.F - MAIL_FLAGS
  ) {
    call.fail(`it takes ${MAIL_PARAMETER.attachment + 1} parameters, the sixth the first of ${MAIL_FLAGS} flags`);
    return;
  }
  const { outbox, mailError } = machine.state.ipServices;
  const mail = attempt(() => composeMail(machine, call));
  const isUnusable = mail instanceof Unusable;
  const errorCode = isUnusable ? 0 : mailError;
  machine.words.set([Number(errorCode !== 0), 0, Number(isUnusable)], FLAG_BASE + flags.value);
  call.write(MAIL_PARAMETER.errorCode, errorCode);
  if (isUnusable) call.fail(mail.message);
  else if (errorCode === 0 && outbox.push(mail) > MAX_MAILS) outbox.shift();
}

function queryByName(machine: Machine, call: SystemFunctionCall): void {
  const name = attempt(() => textAt(machine, call, QUERY_PARAMETER.name));
  if (name instanceof Unusable) call.fail(name.message);
  const { hosts } = machine.state.ipServices;
  const host = name instanceof Unusable ? undefined : hosts.find((known) => known.name === name.toLowerCase());
  if (host) call.write(QUERY_PARAMETER.address, host.address);
  call.write(QUERY_PARAMETER.status, host ? 0 : UNKNOWN_NAME);
  call.write(QUERY_PARAMETER.busy, false);
}
