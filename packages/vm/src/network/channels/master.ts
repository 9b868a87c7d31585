// An S-Bus master channel. It has one transfer at a time, which goes on in the background.
import { isPcdError } from "@pcd-sdk/core";
import {
  ACK_CODES,
  BROADCAST,
  type CommandRequest,
  decodeAnswer,
  decodeRequest,
  effectOf,
  encodeRequest,
  type Reply,
  type Telegram,
} from "@pcd-sdk/sbus";
import type { Machine } from "../../machine/machine.ts";
import { ERROR } from "../../machine/memory.ts";
import { Fault, Flag, followRegister, noteFault, refuse, setFlag } from "./diagnostics.ts";
import { framingOf, MAX_FDL_ADDRESS, wireTimeUs } from "./link.ts";
import { findChannel, type MasterChannel, portOf, type Transfer } from "./state.ts";
import { land, type Order, planTransfer } from "./transfer-plan.ts";
import { attempt, Unusable } from "./unusable.ts";

const MAX_ATTEMPTS = 3;
const RETRY_COUNT_MASK = 3 << Fault.FirstRetryCount;
/** The most that a framing adds to the data of an answer. */
const REPLY_OVERHEAD_BYTES = 16;

/** STXM and SRXM. The values to send are taken now. */
export function startTransfer(machine: Machine, channel: MasterChannel, order: Order): void {
  if (channel.transfer) {
    refuse(machine, channel, Fault.SendProgram, `Channel ${channel.number} is still busy: wait while TBSY is high`);
    return;
  }
  const transfer = attempt(() => createTransfer(machine, channel, order));
  if (transfer instanceof Unusable) {
    refuse(
      machine,
      channel,
      Fault.SendRange,
      `The transfer on channel ${channel.number} cannot start: ${transfer.message}`,
    );
    return;
  }
  channel.transfer = transfer;
  machine.set(ERROR, 0);
  setFlag(machine, channel, Flag.TBSY, true);
  setFlag(machine, channel, Flag.NEXE, false);
  followRegister(machine, channel);
  transmit(machine, channel, transfer);
}

function createTransfer(machine: Machine, { number, partner, link }: MasterChannel, order: Order): Transfer {
  const station = machine.get(partner) & 0xffff;
  const to = machine.get(partner) >>> 16;
  if (station > BROADCAST) throw new Unusable(`${station} is not a station number`);
  if (station === BROADCAST && order.direction === "receive") throw new Unusable("a broadcast cannot read");
  if (link.protocol === "profi" && to > MAX_FDL_ADDRESS && station !== BROADCAST) {
    throw new Unusable(`${to} is not a Profibus address`);
  }
  const { request, landing } = planTransfer(machine, order);
  const body = [...encode(request)];
  const port = portOf(machine.state.ports, number);
  // Secure data mode has one byte for it.
  port.sequence = (port.sequence + 1) & (link.protocol === "secure" ? 0xff : 0xffff);
  const address = link.protocol === "profi" ? Math.min(to, MAX_FDL_ADDRESS) : to;
  return { station, to: address, sequence: port.sequence, body, landing, attempts: 0, dueUs: 0 };
}

function encode(request: CommandRequest): Uint8Array {
  try {
    return encodeRequest(request);
  } catch (error) {
    throw isPcdError(error) ? new Unusable(error.message) : error;
  }
}

function telegramOf({ station, sequence, body }: Transfer): Telegram {
  return { station, sequence, body: Uint8Array.from(body) };
}

function transmit(machine: Machine, { number, link, timeoutUs }: MasterChannel, transfer: Transfer): void {
  const telegram = telegramOf(transfer);
  const bytes = framingOf(link, transfer.to).encodeRequest(telegram);
  // The timeout is for the start of the answer, which arrives here as a whole.
  const waitUs = timeoutUs + wireTimeUs(link, replyBytes(decodeRequest(telegram.body)));
  transfer.attempts++;
  transfer.dueUs = machine.nowUs + wireTimeUs(link, bytes.length) + (transfer.station === BROADCAST ? 0 : waitUs);
  machine.noteEffect();
  machine.endSlice();
  machine.transmit?.({ channel: number, link, to: transfer.to, bytes });
}

function replyBytes(request: CommandRequest): number {
  if (request.command !== "readMedia" && request.command !== "readDataBlock") return REPLY_OVERHEAD_BYTES;
  const readsBits = "type" in request && (request.type === "I" || request.type === "F");
  return REPLY_OVERHEAD_BYTES + (readsBits ? Math.ceil(request.count / 8) : request.count * 4);
}

/** Ends a broadcast that has left, or an attempt whose answer has not come. */
export function serviceMaster(machine: Machine, channel: MasterChannel): void {
  const { transfer } = channel;
  if (!transfer || transfer.dueUs > machine.nowUs) return;
  if (transfer.station === BROADCAST) finish(machine, channel, true);
  else retry(machine, channel, transfer, Fault.NoReply);
}

/** Takes a frame that has come back. One that is not the answer to the current transfer is ignored. */
export function receiveReply(machine: Machine, number: number, frame: Uint8Array): void {
  const channel = findChannel(machine.state.system.channels, number);
  if (channel?.role !== "master" || !channel.transfer) return;
  const { transfer } = channel;
  const reply = framingOf(channel.link, transfer.to).decodeReply(frame, telegramOf(transfer));
  if (!reply) return;
  const fault = takeAnswer(machine, transfer, reply);
  if (fault === undefined) finish(machine, channel, true);
  else retry(machine, channel, transfer, fault);
}

/** Returns the bit of the diagnostic register if the answer is no good. */
function takeAnswer(machine: Machine, transfer: Transfer, reply: Reply): number | undefined {
  if (reply.kind === "ack" && reply.code !== ACK_CODES.done) return Fault.Nak;
  try {
    const result = decodeAnswer(decodeRequest(telegramOf(transfer).body), reply);
    return !transfer.landing || land(machine, transfer.landing, result) ? undefined : Fault.BadValue;
  } catch (error) {
    if (isPcdError(error)) return Fault.BadLength;
    throw error;
  }
}

function retry(machine: Machine, channel: MasterChannel, transfer: Transfer, fault: number): void {
  const { attempts } = transfer;
  const before = machine.get(channel.register);
  if (fault === Fault.Nak && attempts > 1 && before & (1 << Fault.Nak)) noteFault(machine, channel, Fault.RepeatedNak);
  // Only the answer may have been lost, and an XOB must not run twice.
  const mayRepeat = attempts < MAX_ATTEMPTS && effectOf(decodeRequest(telegramOf(transfer).body)) !== "trigger";
  if (mayRepeat) {
    const others = machine.get(channel.register) & ~RETRY_COUNT_MASK;
    machine.set(channel.register, others | (attempts << Fault.FirstRetryCount));
  }
  noteFault(machine, channel, fault);
  if (mayRepeat) transmit(machine, channel, transfer);
  else finish(machine, channel, false);
}

function finish(machine: Machine, channel: MasterChannel, succeeded: boolean): void {
  channel.transfer = null;
  setFlag(machine, channel, Flag.TBSY, false);
  if (!succeeded) setFlag(machine, channel, Flag.NEXE, true);
  machine.noteEffect();
}
