import { VirtualPcd, type VirtualPcdOptions } from "@pcd-sdk/vm";
import { build, cob, xob } from "../support.ts";

/** The result of the last call, the diagnostics of unit and channel, and the exception code. */
export const [RESULT, UNIT_FAULTS, CLIENT_FAULTS, EXCEPTION] = ["R 900", "R 901", "R 902", "R 903"];
export const [ASKED, UNIT_RDIA] = ["F 901", "F 902"];
export const [BUSY, TDIA, FAILED] = ["F 913", "F 915", "F 917"];

export const PROTOCOL = { tcp: 0, udp: 1, rtu: 2, ascii: 3 } as const;
export type Protocol = keyof typeof PROTOCOL;

const texts = (unitOptions: string, uart: string) => `
TEXT 1 "DIAG:F900,R901"
TEXT 2 "${unitOptions}"
TEXT 3 "PORT:2;UART:${uart};LINE:SL4;TIMING:0;"
TEXT 4 "DIAG:F910,R902"
TEXT 5 "PORT:2;OFF"
DB 4000 [4] 11, 22, 33, 44`;

export const call = (number: number, parameters: string) => `CSF 13, ${number}, ${parameters}, ${RESULT}`;
const portOf = (protocol: Protocol) => (PROTOCOL[protocol] < 2 ? 502 : 2);

interface Setup {
  protocol?: Protocol;
  uart?: string;
  /** IL that runs on each cycle. */
  cycle?: string;
}

/** A server with unit 3. Each of `maps` has the first eight parameters of InitMap. */
export function serverProgram(setup: Setup & { options?: string; maps?: string[]; unit?: number } = {}) {
  const { protocol = "tcp", uart = "9600,8,E,1", options = "OFFSET=0,SWAP=0,DEFMAP=1,HOLES=0", unit = 3 } = setup;
  const calls = [
    call(3, "TEXT 3"),
    call(0, `${PROTOCOL[protocol]}, ${portOf(protocol)}`),
    call(1, `${unit}, 0, TEXT 1, TEXT 2`),
    ...(setup.maps ?? []).map((map) => call(2, `${map}, ${unit}`)),
  ];
  return { ...build(xob(16, calls.join(" | ")) + cob(setup.cycle ?? "NOP"), texts(options, uart)), name: "Server" };
}

export interface Order {
  functionCode: number;
  address: number;
  count?: number;
  processing?: number;
  unit?: number;
  first?: string;
}

/** Asks 127.0.0.2, whose address is in R 904. */
export function send({ functionCode, address, count = 1, processing = 1, unit = 3, first }: Order) {
  const medium = first ?? ([1, 2, 5, 15].includes(functionCode) ? "F 100" : "R 100");
  const parameters = `1, R 904, ${unit}, ${functionCode}, ${EXCEPTION}, ${medium}, ${address}, ${count}, ${processing}`;
  return call(functionCode > 4 ? 6 : 5, parameters);
}

/** Runs `code` once for each time that the flag is set. */
export const when = (flag: number, code: string) =>
  `STH F ${flag} | RES F ${flag} | JR L done${flag} | ${code} | done${flag}: NOP`;

/** Sends as often as it can, and counts in R 30. */
export const polling = (order: Order) => `STH ${BUSY} | JR H busy | ${send(order)} | INC R 30 | busy: NOP`;

/** Client channel 1, which sends `orders[n]` when F n is set. */
export function clientProgram(orders: Order[], setup: Setup & { timeoutMs?: number; repetitions?: number } = {}) {
  const { protocol = "tcp", uart = "9600,8,E,1", timeoutMs = 1000, repetitions = 1, cycle = "NOP" } = setup;
  const open = call(4, `1, ${portOf(protocol)}, ${PROTOCOL[protocol]}, TEXT 4, K 0, ${timeoutMs}, ${repetitions}`);
  const body = [...orders.map((order, flag) => when(flag, send(order))), cycle].join(" | ");
  const code = xob(16, `LD R 904, 7F000002H | ${call(3, "TEXT 3")} | ${open}`) + cob(body);
  return { ...build(code, texts("", uart)), name: "Client" };
}

export function started(program: ReturnType<typeof build>, options: VirtualPcdOptions = {}) {
  const plc = new VirtualPcd(program, options);
  plc.scan();
  return plc;
}

/** Sends order number `flag`, and returns the virtual ms until it has ended. */
export function transfer(plc: VirtualPcd, flag = 0, time: { runUntil: VirtualPcd["runUntil"] } = plc) {
  plc.write(`F ${flag}`, true);
  return time.runUntil(() => !plc.read(`F ${flag}`) && !plc.read(BUSY), { timeoutMs: 60_000 });
}

/** The numbers of the bits that are set in a register. */
export const bitsOf = (plc: VirtualPcd, register: string) =>
  Array.from({ length: 32 }, (_, bit) => bit).filter((bit) => (Number(plc.read(register)) >>> bit) & 1);

export const bytes = (hex: string) => [...Buffer.from(hex.replaceAll(" ", ""), "hex")];
