// What servers and client channels share: ports and diagnostics.

import { SasiText } from "@pcd-sdk/isa";
import type { FirmwareFunction } from "../../firmware/library.ts";
import type { Machine } from "../../machine/machine.ts";
import { diagnosticCells } from "../../network/channels/diagnostics.ts";
import { MAX_CHANNEL } from "../../network/channels/link.ts";
import type { ChannelBase } from "../../network/channels/state.ts";
import { refusal } from "../../network/channels/unusable.ts";
import { abandonRequest } from "../client.ts";
import { isSerial, type ModbusLink } from "../link.ts";
import { defineFunction, type Parameters, Refused, Result } from "./call.ts";

const PROTOCOLS = { 0: "tcp", 1: "udp", 2: "rtu", 3: "ascii" } as const;
const MAX_IP_PORT = 65_535;
const OFF = /;\s*OFF\s*(?=;|$)/i;

/** `OFF` closes the port, with its server or client channel. LINE and TIMING are for the hardware. */
export const initSerialPort: FirmwareFunction = defineFunction("InitSerialPort", 2, (machine, parameters) => {
  const written = parameters.text(0);
  const text = new SasiText(written.replace(OFF, ""), { refusal, parts: ["PORT", "UART", "LINE", "TIMING"] });
  const port = text.number("PORT", 0, MAX_CHANNEL);
  const settings = OFF.test(written) ? undefined : { port, baud: text.baud(), ...text.characterFormat() };
  const { modbus } = machine.state.system;
  const usesPort = (link: ModbusLink): boolean => isSerial(link) && link.port === port;
  const channel = modbus.channels.find(({ link }) => usesPort(link));
  if (channel) abandonRequest(machine, channel);
  modbus.serialPorts = modbus.serialPorts.filter((other) => other.port !== port);
  if (settings) {
    modbus.serialPorts.push(settings);
    modbus.servers = modbus.servers.map((link) => (usesPort(link) ? { ...link, ...settings } : link));
    if (channel) channel.link = { ...channel.link, ...settings };
  } else {
    modbus.servers = modbus.servers.filter((link) => !usesPort(link));
    modbus.channels = modbus.channels.filter((other) => other !== channel);
  }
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
  return diagnosticCells(new SasiText(text, { refusal, parts: ["DIAG"] }).diagnostics(), number);
}
