// What servers and client channels share: ports and diagnostics.
import type { FirmwareFunction } from "../../firmware/library.ts";
import type { Machine } from "../../machine/machine.ts";
import { FLAG_COUNT } from "../../network/channels/diagnostics.ts";
import { MAX_CHANNEL } from "../../network/channels/link.ts";
import { SasiText } from "../../network/channels/sasi-text.ts";
import type { ChannelBase } from "../../network/channels/state.ts";
import { isSerial, type ModbusLink } from "../link.ts";
import { defineFunction, type Parameters, Refused, Result } from "./call.ts";

const PROTOCOLS = { 0: "tcp", 1: "udp", 2: "rtu", 3: "ascii" } as const;
const MAX_IP_PORT = 65_535;

/** LINE and TIMING are for the hardware, and change nothing here. */
export const initSerialPort: FirmwareFunction = defineFunction("InitSerialPort", 2, (machine, parameters) => {
  const text = new SasiText(parameters.text(0), ["PORT", "UART", "LINE", "TIMING"]);
  const port = text.number("PORT", 0, MAX_CHANNEL);
  const settings = { port, baud: text.baud(), ...text.characterFormat() };
  const { modbus } = machine.state.system;
  modbus.serialPorts = [...modbus.serialPorts.filter((other) => other.port !== port), settings];
});

export function readLink(machine: Machine, parameters: Parameters, at: { protocol: number; port: number }): ModbusLink {
  const protocol = parameters.choice(at.protocol, "the protocol", PROTOCOLS);
  const port = parameters.number(at.port, "the port", 0, MAX_IP_PORT);
  if (protocol === "tcp" || protocol === "udp") return { protocol, port };
  const settings = machine.state.system.modbus.serialPorts.find((candidate) => candidate.port === port);
  if (settings) return { protocol, ...settings };
  throw new Refused(Result.NotSetUp, `serial port ${port} has not been set up with InitSerialPort`);
}

/** A serial port serves one server or one client channel. */
export function requireFreePort(link: ModbusLink, others: readonly ModbusLink[]): void {
  if (!isSerial(link) || !others.some((other) => isSerial(other) && other.port === link.port)) return;
  throw new Refused(Result.InUse, `serial port ${link.port} has a Modbus server or client channel already`);
}

/** Reads `DIAG:F100,R100`. */
export function readDiagnostics(text: string, number: number): ChannelBase {
  return { number, ...new SasiText(text, ["DIAG"]).diagnostics() };
}

export function clearDiagnostics(machine: Machine, { flags, register }: ChannelBase): void {
  machine.words.fill(0, flags, flags + FLAG_COUNT);
  machine.set(register, 0);
}
