import { encodeFrame, type Framing } from "./protocol/frames.ts";
import { BROADCAST_UNIT, type ModbusRequest, type Pdu } from "./protocol/pdu.ts";

/** A serial port as InitSerialPort has set it up. */
export interface SerialSettings {
  readonly port: number;
  readonly baud: number;
  readonly dataBits: number;
  readonly parity: string;
  readonly stopBits: number;
}

/** How a server or a client channel speaks Modbus. On Ethernet, `port` is the server's. */
export type ModbusLink =
  | { readonly protocol: "tcp" | "udp"; readonly port: number }
  | ({ readonly protocol: "rtu" | "ascii" } & SerialSettings);

/** A request on its way out of a client channel. */
export interface ModbusPacket {
  readonly channel: number;
  readonly link: ModbusLink;
  /** Absent on a serial line. */
  readonly ipAddress?: string;
  readonly transaction: number;
  readonly request: ModbusRequest;
}

/** The answer of a partner, and how long it took over it. Without a `pdu`, it stays silent. */
export interface PartnerReply {
  readonly pdu?: Pdu;
  readonly delayUs: number;
}

/** What the host has attached to the client channels of a PCD. */
export interface ModbusWiring {
  /** Scripted slaves. Each returns undefined for a request that is not addressed to it. */
  slaves: readonly ((packet: ModbusPacket) => PartnerReply | undefined)[];
  /** Absent while the PCD is in no network. */
  transmit?: (packet: ModbusPacket, takeAnswer: (pdu: Pdu) => void) => void;
}

/** A real socket or port that takes requests of a client channel. */
export interface ModbusOutlet {
  /** Says which requests. */
  readonly name: string;
  /** Of several that take a request, the one that names more of its address gets it. */
  readonly precision: number;
  takes(packet: ModbusPacket): boolean;
  send(packet: ModbusPacket, respond: (pdu: Pdu) => void): void;
}

/** Its number in a CSF. */
export const MODBUS_LIBRARY = 13;
export const MAX_CLIENT_CHANNEL = 10;

const ETHERNET_BAUD = 100_000_000;
/** The silence that ends an RTU frame. */
const RTU_GAP_CHARACTERS = 3.5;

export function isSerial(link: ModbusLink): link is ModbusLink & SerialSettings {
  return link.protocol === "rtu" || link.protocol === "ascii";
}

export function isBroadcast({ link, request }: Pick<ModbusPacket, "link" | "request">): boolean {
  return isSerial(link) && request.unit === BROADCAST_UNIT;
}

function framingOf(link: ModbusLink): Framing {
  return link.protocol === "rtu" || link.protocol === "ascii" ? link.protocol : "mbap";
}

/** The frame that carries this PDU from or to the partner. */
export function frameOf({ link, transaction, request }: ModbusPacket, pdu: Pdu): Uint8Array {
  return encodeFrame(framingOf(link), { transaction, unit: request.unit, pdu });
}

/** How long the frame of a PDU with this many bytes takes on the wire. */
export function wireTimeUs(link: ModbusLink, pduBytes: number): number {
  if (!isSerial(link)) return Math.ceil(((pduBytes + 7) * 8e6) / ETHERNET_BAUD);
  const characters = link.protocol === "rtu" ? pduBytes + 3 + RTU_GAP_CHARACTERS : 2 * (pduBytes + 2) + 3;
  const bits = 1 + link.dataBits + (link.parity === "N" ? 0 : 1) + link.stopBits;
  return Math.ceil((characters * bits * 1e6) / link.baud);
}

/** The first answer of the scripted slaves. A broadcast reaches them all, and none answers. */
export function askSlaves({ slaves }: ModbusWiring, packet: ModbusPacket): PartnerReply | undefined {
  for (const slave of slaves) {
    const reply = slave(packet);
    if (reply && !isBroadcast(packet)) return reply;
  }
  return undefined;
}
