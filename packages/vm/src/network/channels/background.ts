// What the channels do beside the program, for the scheduler.
import type { Machine } from "../../machine/machine.ts";
import { NEVER } from "../../machine/state.ts";
import { serviceClient } from "../../modbus/client.ts";
import { serviceCharacters } from "./characters.ts";
import { followRegister } from "./diagnostics.ts";
import { serviceMaster } from "./master.ts";
import type { AssignedChannel } from "./state.ts";

export function nextChannelEventUs({ state }: Machine): number {
  let dueUs = NEVER;
  for (const channel of state.system.channels) dueUs = Math.min(dueUs, dueUsOf(channel));
  for (const { transfer } of state.system.modbus.channels) dueUs = Math.min(dueUs, transfer?.dueUs ?? NEVER);
  return dueUs;
}

function dueUsOf(channel: AssignedChannel): number {
  if (channel.role === "characters") return Math.min(channel.sendDueUs ?? NEVER, channel.receiveDueUs ?? NEVER);
  return channel.role === "master" ? (channel.transfer?.dueUs ?? NEVER) : NEVER;
}

export function fireChannelEvents(machine: Machine): void {
  for (const channel of machine.state.system.channels) {
    if (dueUsOf(channel) > machine.nowUs) continue;
    if (channel.role === "master") serviceMaster(machine, channel);
    else if (channel.role === "characters") serviceCharacters(machine, channel);
  }
  for (const channel of machine.state.system.modbus.channels) serviceClient(machine, channel);
}

/** At the start of each cycle. */
export function refreshDiagnosticFlags(machine: Machine): void {
  const { channels, modbus } = machine.state.system;
  for (const channel of channels) followRegister(machine, channel);
  for (const channel of modbus.channels) followRegister(machine, channel);
  for (const unit of modbus.units) followRegister(machine, unit);
}

/** Timeouts and characters wait while the PCD is stopped, as its timers do. */
export function postponeChannelEvents({ state }: Machine, pauseUs: number): void {
  for (const { transfer } of state.system.modbus.channels) if (transfer) transfer.dueUs += pauseUs;
  for (const channel of state.system.channels) {
    if (channel.role === "master" && channel.transfer) channel.transfer.dueUs += pauseUs;
    if (channel.role !== "characters") continue;
    if (channel.sendDueUs !== null) channel.sendDueUs += pauseUs;
    if (channel.receiveDueUs !== null) channel.receiveDueUs += pauseUs;
  }
}
