import type { Program, ProgramChannel, ProgramDevice } from "@pcd-sdk/isa";
import { VirtualNetwork, type VirtualPcd } from "@pcd-sdk/vm";
import { build, cob, xob } from "../support.ts";

export const [RBSY, RFUL, RDIA, TBSY, TFUL, TDIA, XBSY, NEXE] = [0, 1, 2, 3, 4, 5, 6, 7].map((n) => `F ${1000 + n}`);
export const DIAG = "DIAG:F1000,R501";
export const IDLE = cob("NOP");

export const serial = (more = {}): ProgramChannel => ({
  kind: "serial",
  channel: 1,
  pgu: true,
  baud: 9600,
  mode: "data",
  ...more,
});
export const profi = (address: number, more = {}): ProgramChannel => ({
  kind: "profi",
  channel: 10,
  pgu: true,
  slave: true,
  baud: 187_500,
  address,
  ...more,
});
export const ether = (node: number, more = {}): ProgramChannel => ({
  kind: "ether",
  channel: 9,
  pgu: true,
  slave: true,
  ipNode: node,
  ipAddress: `127.0.0.${node}`,
  ...more,
});

/** Station n has the IP node n. */
export function device(
  name: string,
  station: number,
  channels: ProgramChannel[],
  code = IDLE,
  data = "",
  more: Partial<ProgramDevice> = {},
): Program {
  const ipNodes = [1, 2, 3, 4, 5].map((node) => ({ node, ipAddress: `127.0.0.${node}`, station: node }));
  return { ...build(code, data), device: { name, cpu: "PCD3.M5540", station, channels, ipNodes, ...more } };
}

export const sasi = (mode: string) => `TEXT 1 "${mode};${DIAG}"`;

/** Assigns the channel, and runs `transfer` once for each time that F 0 is set. R 500 names the partner. */
export const onDemand = (channel: number, partner: number, transfer: string) =>
  xob(16, `SASI ${channel}, 1 | LD R 500, ${partner}`) + cob(`STH F 0 | RES F 0 | JR L done | ${transfer} | done: NOP`);

/** Reads R 10 of the partner into R 20 as often as it can, and counts in R 30. */
export const polling = (channel: number, partner: number) =>
  xob(16, `SASI ${channel}, 1 | LD R 500, ${partner}`) +
  cob(`STH ${TBSY} | JR H done | SRXM ${channel}, 1, R 10, R 20 | INC R 30 | done: NOP`);

export const at = (node: number, station = node) => node * 65_536 + station;

export function withPartner(plc: VirtualPcd) {
  const code = cob("DSP K 77") + xob(17, "INC R 99");
  return new VirtualNetwork([plc, device("Partner", 5, [serial()], code, "DB 4000 [4] 1, 2, 3, 4")]);
}

export function recordTelegrams(network: VirtualNetwork) {
  const lines: string[] = [];
  network.onTelegram(({ from, text, lost }) => lines.push(`${from}: ${text}${lost ? " (lost)" : ""}`));
  return lines;
}
