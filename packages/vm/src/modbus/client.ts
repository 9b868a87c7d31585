// A client channel. It has one request at a time, which goes on in the background.
import type { Machine } from "../machine/machine.ts";
import { isTimerOrCounter } from "../machine/memory.ts";
import { Fault, Flag, followRegister, noteFault, setFlag } from "../network/channels/diagnostics.ts";
import { askSlaves, isBroadcast, type ModbusPacket, wireTimeUs } from "./link.ts";
import { decodeAnswer, encodeRequest, expectedLength, type Pdu } from "./protocol/pdu.ts";
import type { ClientChannel, ClientTransfer } from "./state.ts";
import { fromWire } from "./values.ts";

/** The bit of the diagnostic register for an answer that does not fit its request. The others are those of S-Bus. */
const BAD_ANSWER = 9;
const REPEAT_COUNT_MASK = 0xf << Fault.FirstRetryCount;
/** Outside a network, the time that a request and its answer take to get out: the same as in one. */
const ROUND_TRIP_US = 1000;
/** After a broadcast, the units get this long to carry it out. */
const TURNAROUND_US = 100_000;

/** What the program asks for. */
export type ClientOrder = Omit<ClientTransfer, "transaction" | "attempts" | "dueUs" | "answer">;

export function startRequest(machine: Machine, channel: ClientChannel, order: ClientOrder): void {
  channel.transaction = (channel.transaction + 1) & 0xffff;
  const transfer = { ...order, transaction: channel.transaction, attempts: 0, dueUs: 0, answer: null };
  channel.transfer = transfer;
  setFlag(machine, channel, Flag.TBSY, true);
  setFlag(machine, channel, Flag.NEXE, false);
  followRegister(machine, channel);
  transmit(machine, channel, transfer);
}

/** Ends a broadcast, takes a scripted answer that has arrived, or gives up an attempt. */
export function serviceClient(machine: Machine, channel: ClientChannel): void {
  const { transfer, link } = channel;
  if (!transfer || transfer.dueUs > machine.nowUs) return;
  if (transfer.answer) takeAnswer(machine, channel, transfer, transfer.answer);
  else if (isBroadcast({ link, request: transfer.request })) finish(machine, channel, transfer, true);
  else repeat(machine, channel, transfer, Fault.NoReply);
}

/** Ends the request under way, if there is one, as failed. */
export function abandonRequest(machine: Machine, channel: ClientChannel): void {
  if (channel.transfer) finish(machine, channel, channel.transfer, false);
}

function transmit(machine: Machine, channel: ClientChannel, transfer: ClientTransfer): void {
  const { number, link, timeoutUs } = channel;
  const { request, ipAddress, transaction } = transfer;
  const packet: ModbusPacket = { channel: number, link, ...(ipAddress && { ipAddress }), transaction, request };
  const sentUs = machine.nowUs + wireTimeUs(link, encodeRequest(request).length);
  // The timeout is for the start of the answer, which arrives here as a whole.
  const waitUs = isBroadcast(packet) ? TURNAROUND_US : timeoutUs + wireTimeUs(link, expectedLength(request));
  transfer.attempts++;
  transfer.dueUs = sentUs + waitUs;
  transfer.answer = null;
  machine.noteEffect();
  machine.endSlice();
  if (machine.modbus.transmit) {
    machine.modbus.transmit(packet, (pdu) => {
      const isCurrent = machine.state.system.modbus.channels.some((current) => current.transfer === transfer);
      if (isCurrent) takeAnswer(machine, channel, transfer, pdu);
    });
    return;
  }
  const { pdu, delayUs = 0 } = askSlaves(machine.modbus, packet) ?? {};
  const arrivalUs = sentUs + ROUND_TRIP_US + delayUs + wireTimeUs(link, pdu?.length ?? 0);
  if (!pdu || arrivalUs >= transfer.dueUs) return;
  transfer.answer = pdu;
  transfer.dueUs = arrivalUs;
}

/** An exception is a clear answer, so the request is not repeated. */
function takeAnswer(machine: Machine, channel: ClientChannel, transfer: ClientTransfer, pdu: Pdu): void {
  const answer = decodeAnswer(transfer.request, pdu);
  if (typeof answer === "string") {
    repeat(machine, channel, transfer, answer === "length" ? Fault.BadLength : BAD_ANSWER);
  } else if ("exception" in answer) {
    noteFault(machine, channel, Fault.Nak);
    finish(machine, channel, transfer, false, answer.exception);
  } else {
    const hasLanded = land(machine, transfer, answer.values);
    if (!hasLanded) noteFault(machine, channel, BAD_ANSWER);
    finish(machine, channel, transfer, hasLanded);
  }
}

/** Stores all the values, or none if one does not fit. */
function land(machine: Machine, { format, firstCell }: ClientTransfer, words: readonly number[]): boolean {
  const values = fromWire(format, words);
  if (!values || (isTimerOrCounter(firstCell) && values.some((value) => value < 0))) return false;
  machine.words.set(values, firstCell);
  return true;
}

function repeat(machine: Machine, channel: ClientChannel, transfer: ClientTransfer, fault: number): void {
  const mayRepeat = transfer.attempts <= channel.repetitions;
  if (mayRepeat) {
    const others = machine.get(channel.register) & ~REPEAT_COUNT_MASK;
    machine.set(channel.register, others | (transfer.attempts << Fault.FirstRetryCount));
  }
  noteFault(machine, channel, fault);
  if (mayRepeat) transmit(machine, channel, transfer);
  else finish(machine, channel, transfer, false);
}

function finish(
  machine: Machine,
  channel: ClientChannel,
  { exceptionCell }: ClientTransfer,
  succeeded: boolean,
  exception = 0,
): void {
  channel.transfer = null;
  machine.set(exceptionCell, exception);
  setFlag(machine, channel, Flag.TBSY, false);
  setFlag(machine, channel, Flag.NEXE, !succeeded);
  machine.noteEffect();
}
