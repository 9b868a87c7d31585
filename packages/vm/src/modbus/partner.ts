import { requireInteger } from "@pcd-sdk/core";
import { formatIpAddress } from "@pcd-sdk/core/internal";
import { requireIpAddress } from "../host/arguments.ts";
import { isBroadcast, MAX_CLIENT_CHANNEL, type ModbusPacket } from "./link.ts";
import { MAX_UNIT } from "./protocol/pdu.ts";

/** Chooses among the requests of a program's Modbus client. What is left out may be anything. */
export interface ModbusPartner {
  /** The client channel, 1 to 10. */
  readonly channel?: number;
  readonly unit?: number;
  /** The address that the program asks for, such as `192.168.1.20`. Nothing is ever sent to it. */
  readonly ipAddress?: string;
}

export const PARTNER_OPTIONS = { channel: "number", unit: "number", ipAddress: "string" } as const;

/** Whether a request is for this partner. A broadcast is for every unit. */
export function partnerTest({ channel, unit, ipAddress }: ModbusPartner): (packet: ModbusPacket) => boolean {
  if (channel !== undefined) requireInteger("The Modbus channel", channel, 1, MAX_CLIENT_CHANNEL);
  if (unit !== undefined) requireInteger("The unit", unit, 0, MAX_UNIT);
  const address = ipAddress === undefined ? undefined : formatIpAddress(requireIpAddress("ipAddress", ipAddress));
  return (packet) =>
    (channel === undefined || channel === packet.channel) &&
    (unit === undefined || unit === packet.request.unit || isBroadcast(packet)) &&
    (address === undefined || address === packet.ipAddress);
}
