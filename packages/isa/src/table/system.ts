import { DOCUMENTED, familiesOf, type Traits } from "./family.ts";
import {
  ARGUMENT,
  BITS,
  element,
  fixed,
  IN_PLACE,
  indexed,
  indirect,
  number,
  numbered,
  RESULT,
  SOURCE,
  target,
  WORDS,
  writtenBit,
} from "./operands.ts";
import type { InstructionInfo, OperandInfo } from "./types.ts";

const special = familiesOf("special");
const communication = familiesOf("communication");

function constantOrRegister(name: string): OperandInfo {
  return element(name, ["K", "R"]);
}

const E: Traits = { flags: "E" };
const CODE = constantOrRegister("code");
const FUNCTION: OperandInfo = { ...fixed(number("function", 0, 0xffff)), kind: "argument" };
const PERIPHERAL = number("address", 0, 0xffff);
const PERIPHERAL_POINTER = element("address", ["R"]);
const ANALOGUE = [number("channel", 0, 7), { ...number("base", 0, 8191), aliases: ["K", "I", "O"] }] as const;
const CHANNEL = number("channel", 0, 255);
const CHANNEL_OR_POINTER: OperandInfo = { ...fixed(CHANNEL), types: ["number", "R"] };
const SIGNAL = number("signal", 0, 2);
const REMOTE = [...BITS, ...WORDS, "DB", "K"] as const;
const COUNT = number("count", 0, 255);
const INDIRECT_TRANSFER = [
  CHANNEL_OR_POINTER,
  fixed(element("count", ["R"])),
  indirect("source", REMOTE),
  indirect("destination", REMOTE),
];

export const SYSTEM_INSTRUCTIONS: readonly InstructionInfo[] = [
  ...special([RESULT], DOCUMENTED, { RTIME: "Reads the clock into two registers: the time, then the date." }),
  ...special([SOURCE], E, { WTIME: "Sets the clock from two registers: the time, then the date." }),
  ...special([RESULT], {}, { DIAG: "Writes the cause and place of the running XOB into 12 registers." }),
  ...special([IN_PLACE], {}, { PID: "Runs one step of a PID controller on 13 registers." }),
  ...special(
    [target(number("tests", 0, 0x1fff))],
    { accu: "writes" },
    {
      TEST: "Runs self-tests. The ACCU tells whether all passed.",
    },
  ),
  ...special([CODE, RESULT], { ...DOCUMENTED, ...E }, { SYSRD: "Reads a system value." }),
  ...special([CODE, constantOrRegister("value")], { ...DOCUMENTED, ...E }, { SYSWR: "Writes a system value." }),
  ...special(
    [SOURCE, constantOrRegister("duration")],
    { accu: "writes" },
    {
      SYSCMP: "Tells in the ACCU whether the sum of both values is still ahead of the millisecond counter.",
    },
  ),
  ...special(
    [target(number("library", 0, 0x1fff)), FUNCTION],
    { ...E, condition: "optional", rest: ARGUMENT },
    {
      CSF: "Calls a function of a firmware library.",
    },
  ),
  ...special([PERIPHERAL, RESULT], E, {
    RDP: "Reads 32 bits of peripheral memory.",
    RDPW: "Reads 16 bits of peripheral memory.",
    RDPB: "Reads 8 bits of peripheral memory.",
  }),
  ...special([PERIPHERAL_POINTER, RESULT], E, {
    RDPI: "As RDP, with the address in a register.",
    RDPWI: "As RDPW, with the address in a register.",
    RDPBI: "As RDPB, with the address in a register.",
  }),
  ...special([PERIPHERAL, SOURCE], E, {
    WRP: "Writes 32 bits of peripheral memory.",
    WRPW: "Writes 16 bits of peripheral memory.",
    WRPB: "Writes 8 bits of peripheral memory.",
  }),
  ...special([PERIPHERAL_POINTER, SOURCE], E, {
    WRPI: "As WRP, with the address in a register.",
    WRPWI: "As WRPW, with the address in a register.",
    WRPBI: "As WRPB, with the address in a register.",
  }),
  ...special([...ANALOGUE, indexed(RESULT)], E, { ALGI: "Reads an analogue input of a PCA2 module. Obsolete." }),
  ...special([indexed(SOURCE), ...ANALOGUE], E, { ALGO: "Writes an analogue output of a PCA2 module. Obsolete." }),
  ...special([indexed(element("bit", BITS))], { accu: "writes" }, { STHS: "A slow STH for PCA2 modules. Obsolete." }),
  ...special(
    [indexed(writtenBit("bit", ["O", "F"], "write"))],
    { accu: "reads" },
    {
      OUTS: "A slow OUT for PCA2 modules. Obsolete.",
    },
  ),
  ...special(
    [],
    { ...E, rest: ARGUMENT },
    {
      LRXD: "Receives data over LAN2. Obsolete.",
      LTXD: "Sends data over LAN2. Obsolete.",
      LRXS: "Receives a status over LAN2. Obsolete.",
      LTXS: "Sends a status over LAN2. Obsolete.",
    },
  ),

  ...communication(
    [CHANNEL, numbered("text", "TEXT")],
    { ...DOCUMENTED, ...E },
    {
      SASI: "Sets up a channel as a text describes.",
    },
  ),
  ...communication([CHANNEL_OR_POINTER, fixed(element("text", ["R"]))], E, {
    SASII: "As SASI, with the number of the text in a register.",
  }),
  ...communication([CHANNEL, indexed(RESULT)], E, { SRXD: "Takes the next received character." }),
  ...communication([CHANNEL, indexed(SOURCE)], E, { STXD: "Sends the low byte of a register." }),
  ...communication([CHANNEL, indexed(numbered("text", "TEXT"))], E, {
    STXT: "Sends a text, with its `$` and `@` fields filled in.",
  }),
  ...communication([CHANNEL, COUNT, indexed(element("source", REMOTE)), indexed(element("remote", REMOTE))], E, {
    STXM: "Writes elements to another station.",
  }),
  ...communication(
    [CHANNEL, COUNT, indexed(element("remote", REMOTE)), indexed(element("destination", REMOTE, "write"))],
    E,
    { SRXM: "Reads elements from another station." },
  ),
  ...communication(INDIRECT_TRANSFER, E, {
    STXMI: "As STXM, with the count and the addresses in registers.",
    SRXMI: "As SRXM, with the count and the addresses in registers.",
  }),
  ...communication([CHANNEL, SIGNAL], { ...E, accu: "writes" }, { SICL: "Reads CTS (0), DSR (1) or DCD (2)." }),
  ...communication(
    [CHANNEL, SIGNAL],
    { ...E, accu: "reads" },
    {
      SOCL: "Drives RTS (0), DTR (1) or the RS-422/485 switch (2).",
    },
  ),
  ...communication([CHANNEL, number("station", 0, 255), number("state", 0, 1)], E, {
    SCON: "Opens (1) or closes (0) a LAN1 or Profibus FMS connection. Obsolete.",
  }),
  ...communication([CHANNEL_OR_POINTER, fixed(element("station", ["R"])), fixed(element("state", ["R"]))], E, {
    SCONI: "As SCON, with the values in registers. Obsolete.",
  }),
];
