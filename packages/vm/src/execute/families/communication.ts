import { isCell, numberOf } from "../../code/operand.ts";
import { setError } from "../../machine/exceptions.ts";
import type { Machine } from "../../machine/machine.ts";
import { ACCU, ERROR } from "../../machine/memory.ts";
import { assignChannel } from "../../network/channels/assign.ts";
import { sendCharacter, sendText, takeCharacter } from "../../network/channels/characters.ts";
import { Fault, refuse } from "../../network/channels/diagnostics.ts";
import { MAX_CHANNEL } from "../../network/channels/link.ts";
import { startTransfer } from "../../network/channels/master.ts";
import { type AssignedChannel, findChannel, portOf } from "../../network/channels/state.ts";
import type { Order } from "../../network/channels/transfer-plan.ts";
import type { Handler, Handlers } from "../operations.ts";
import { followPointer } from "./transfers.ts";

const ROLE_NAMES = { master: "an S-Bus master", slave: "an S-Bus slave", characters: "in character mode" } as const;

const obsoleteConnection: Handler = (machine, _operands, { instruction }) =>
  setError(
    machine,
    `${instruction.info.mnemonic} needs hardware for LAN1 or Profibus FMS, which the virtual PCD lacks`,
  );

export const COMMUNICATION_HANDLERS = {
  SASI: (machine, [number, text]) => assignChannel(machine, number, numberOf(text)),
  SASII(machine, [pointer, register]) {
    const number = channelNumber(machine, pointer);
    if (number >= 0 && number <= MAX_CHANNEL) assignChannel(machine, number, machine.get(register));
    else setError(machine, `There is no channel ${number}`);
  },
  SRXD(machine, [number, destination]) {
    const channel = channelAs(machine, number, "characters");
    if (channel) takeCharacter(machine, channel, destination);
  },
  STXD(machine, [number, source]) {
    const channel = channelAs(machine, number, "characters");
    if (channel) sendCharacter(machine, channel, source);
  },
  STXT(machine, [number, text]) {
    const channel = channelAs(machine, number, "characters");
    if (channel) sendText(machine, channel, numberOf(text));
  },
  STXM: (machine, [number, count, local, remote]) =>
    transfer(machine, number, { direction: "send", count, element: 0, local, remote }),
  SRXM: (machine, [number, count, remote, local]) =>
    transfer(machine, number, { direction: "receive", count, element: 0, local, remote }),
  STXMI: transferIndirectly("send"),
  SRXMI: transferIndirectly("receive"),
  SICL(machine, [number, signal]) {
    machine.setAccu(machine.state.ports[number]?.inputs[signal] === true);
    machine.set(ERROR, 0);
  },
  SOCL(machine, [number, signal]) {
    const { outputs } = portOf(machine.state.ports, number);
    const high = machine.get(ACCU) === 1;
    if (outputs[signal] !== high) machine.noteEffect();
    outputs[signal] = high;
    machine.set(ERROR, 0);
  },
  SCON: obsoleteConnection,
  SCONI: obsoleteConnection,
} satisfies Handlers;

/** The indirect forms take a number, or a register that holds it. */
function channelNumber(machine: Machine, operand: number): number {
  return isCell(operand) ? machine.get(operand) : numberOf(operand);
}

/** Sets the Error flag unless SASI has given the channel this role. */
function channelAs<Role extends AssignedChannel["role"]>(
  machine: Machine,
  number: number,
  role: Role,
): Extract<AssignedChannel, { role: Role }> | undefined {
  const channel = findChannel(machine.state.system.channels, number);
  if (channel?.role === role) return channel as Extract<AssignedChannel, { role: Role }>;
  const found = channel ? `${ROLE_NAMES[channel.role]}, not ${ROLE_NAMES[role]}` : "not assigned: it needs a SASI";
  setError(machine, `Channel ${number} is ${found}`);
  return undefined;
}

function transfer(machine: Machine, number: number, order: Order): void {
  const channel = channelAs(machine, number, "master");
  if (channel) startTransfer(machine, channel, order);
}

function transferIndirectly(direction: Order["direction"]): Handler {
  return (machine, [pointer, countRegister], { instruction }) => {
    const channel = channelAs(machine, channelNumber(machine, pointer), "master");
    if (!channel) return;
    const fail = (_: Machine, message: string): void => refuse(machine, channel, Fault.SendRange, message);
    const [source, destination] = instruction.operands.slice(2).map((operand) => followPointer(machine, operand, fail));
    if (source === undefined || destination === undefined) return;
    const [local, remote] = direction === "send" ? [source, destination] : [destination, source];
    const extent = machine.get(countRegister);
    const order = { direction, count: extent & 0xffff, element: extent >>> 16, local, remote };
    startTransfer(machine, channel, order);
  };
}
