// Character mode: two buffers, and a line that moves one character at a time in each direction.
import type { Machine } from "../../machine/machine.ts";
import { ERROR } from "../../machine/memory.ts";
import { Fault, Flag, noteFault, refuse, setFlag } from "./diagnostics.ts";
import { type CharacterChannel, type PortState, portOf } from "./state.ts";
import { expandText } from "./text-fields.ts";
import { attempt, Unusable } from "./unusable.ts";

/** The most characters that wait at a port, in each direction. */
export const MAX_PORT_BYTES = 65_536;
export const Signal = { CTS: 0, DSR: 1, DCD: 2, RTS: 0, DTR: 1 } as const;
const XON = 0x11;
const XOFF = 0x13;

/** Moves the characters that are due, starts the next ones, and brings the flags up to date. */
export function serviceCharacters(machine: Machine, channel: CharacterChannel): void {
  const { nowUs } = machine;
  const port = portOf(machine.state.ports, channel.number);
  if (channel.sendDueUs !== null && channel.sendDueUs <= nowUs) finishSending(channel, port);
  if (channel.receiveDueUs !== null && channel.receiveDueUs <= nowUs) finishReceiving(machine, channel, port);
  const isFull = channel.received.length >= channel.receiveSize;
  const usesRts = channel.handshake === "rts-cts";
  if (usesRts) port.outputs[Signal.RTS] = !isFull;
  const maySend = usesRts ? port.inputs[Signal.CTS] : !channel.paused;
  if (channel.sending.length > 0 && maySend) channel.sendDueUs ??= nowUs + channel.characterUs;
  if (port.incoming.length > 0 && !(usesRts && isFull)) channel.receiveDueUs ??= nowUs + channel.characterUs;
  setFlag(machine, channel, Flag.RBSY, channel.received.length > 0);
  setFlag(machine, channel, Flag.RFUL, isFull);
  setFlag(machine, channel, Flag.TBSY, channel.sending.length > 0);
  setFlag(machine, channel, Flag.TFUL, isSendBufferFull(channel));
  setFlag(machine, channel, Flag.XBSY, channel.textLeft > 0);
  machine.noteEffect();
  machine.endSlice();
}

function isSendBufferFull({ sending, textLeft, sendSize }: CharacterChannel): boolean {
  return sending.length - textLeft >= sendSize;
}

function finishSending(channel: CharacterChannel, port: PortState): void {
  channel.sendDueUs = null;
  channel.textLeft = Math.max(0, channel.textLeft - 1);
  if (port.sent.push((channel.sending.shift() ?? 0) & channel.mask) > MAX_PORT_BYTES) {
    port.sent.splice(0, MAX_PORT_BYTES / 2);
  }
}

function finishReceiving(machine: Machine, channel: CharacterChannel, port: PortState): void {
  channel.receiveDueUs = null;
  const character = (port.incoming.shift() ?? 0) & channel.mask;
  if (channel.handshake === "xon-xoff" && (character === XON || character === XOFF)) {
    channel.paused = character === XOFF;
    return;
  }
  if (channel.handshake === "echo" && !isSendBufferFull(channel)) channel.sending.push(character);
  if (channel.received.length < channel.receiveSize) channel.received.push(character);
  else noteFault(machine, channel, Fault.ReceiveOverflow);
}

/** SRXD. */
export function takeCharacter(machine: Machine, channel: CharacterChannel, cell: number): void {
  const character = channel.received.shift();
  if (character === undefined) {
    refuse(
      machine,
      channel,
      Fault.ReceiveProgram,
      `Channel ${channel.number} has received no character: wait for RBSY`,
    );
    return;
  }
  machine.set(cell, character);
  accept(machine, channel);
}

/** STXD. */
export function sendCharacter(machine: Machine, channel: CharacterChannel, cell: number): void {
  if (isSendBufferFull(channel)) {
    refuse(
      machine,
      channel,
      Fault.SendBufferFull,
      `The send buffer of channel ${channel.number} is full: wait while TFUL is high`,
    );
    return;
  }
  channel.sending.push(machine.get(cell) & 0xff);
  accept(machine, channel);
}

/** STXT. */
export function sendText(machine: Machine, channel: CharacterChannel, text: number): void {
  const content =
    channel.textLeft > 0
      ? new Unusable(`Channel ${channel.number} is still sending a text: wait while XBSY is high`)
      : attempt(() => expandText(machine, text));
  if (content instanceof Unusable) {
    refuse(machine, channel, Fault.SendProgram, content.message);
    return;
  }
  for (const character of content) channel.textLeft = channel.sending.push(character.charCodeAt(0));
  accept(machine, channel);
}

function accept(machine: Machine, channel: CharacterChannel): void {
  machine.set(ERROR, 0);
  setFlag(machine, channel, Flag.NEXE, false);
  serviceCharacters(machine, channel);
}
