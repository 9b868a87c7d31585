import { DOCUMENTED, familiesOf, type Traits } from "./family.ts";
import {
  BITS,
  element,
  FIELD,
  IN_PLACE,
  ITEMS,
  indexed,
  indirect,
  number,
  RESULT,
  SOURCE,
  value16,
  value32,
  WORDS,
  writtenBit,
} from "./operands.ts";
import type { InstructionInfo } from "./types.ts";

const family = familiesOf("word");
const FROM = element("source", WORDS);
const TO = element("destination", WORDS, "write");
const BIT_COUNT = number("count", 1, 32);
const DIGIT_COUNT = number("count", 1, 10);
// Real programs shift by 0.
const DISTANCE = number("distance", 0, 32);
const RANGE = [element("first", ["R"], "modify"), element("last", ["R"], "modify")];
const LOADS: Traits = { ...DOCUMENTED, accu: "conditional-on-tc" };
const ZPN: Traits = { flags: "ZPN" };
const ZPNE: Traits = { flags: "ZPNE" };

// One list covers both directions: item, position, destination and source, item, position.
const TRANSFER = [
  element("source", [...WORDS, ...ITEMS]),
  element("position or item", ["R", "K", ...ITEMS]),
  element("destination or position", [...WORDS, "K"], "write"),
] as const;
const TRANSFER_INDIRECT = TRANSFER.map(({ name, types }) => indirect(name, types));

export const WORD_INSTRUCTIONS: readonly InstructionInfo[] = [
  ...family([indexed(TO), value32("value")], LOADS, { LD: "Loads a 32-bit value." }),
  ...family([indexed(TO), value16("value")], LOADS, { LDL: "Loads the low 16 bits and clears the high ones." }),
  ...family([indexed(IN_PLACE), value16("value")], DOCUMENTED, {
    LDH: "Loads the high 16 bits and keeps the low ones.",
  }),
  ...family(
    [indexed(element("element", ["R", "C", "T"], "modify"))],
    { ...LOADS, ...ZPNE },
    {
      INC: "Adds 1.",
      DEC: "Subtracts 1.",
    },
  ),
  ...family([indexed(FROM), indexed(TO)], ZPN, { COPY: "Copies a register, timer or counter." }),
  ...family([indexed(element("source", [...WORDS, ...ITEMS])), TO], ZPNE, {
    GET: "Copies one element, or a whole text or DB to consecutive registers.",
  }),
  ...family([FROM, indexed(element("destination", [...WORDS, ...ITEMS], "write"))], ZPNE, {
    PUT: "Copies one element, or fills a whole text or DB from consecutive registers.",
  }),
  ...family([indexed(TRANSFER[0]), TRANSFER[1], indexed(TRANSFER[2])], ZPNE, {
    TFR: "Reads (item, position, destination) or writes (source, item, position) 32 bits of a DB or text.",
  }),
  ...family(TRANSFER_INDIRECT, ZPNE, { TFRI: "As TFR, with the addresses of source and destination in registers." }),
  ...family([indexed(FROM), FIELD, indexed({ ...IN_PLACE, name: "destination" }), FIELD], ZPN, {
    MOV: "Copies one field and leaves the rest of the destination as it is.",
  }),
  ...family([BIT_COUNT, element("source", [...BITS, "T", "C"]), indexed(RESULT)], ZPN, {
    BITI: "Packs bits into a register, the lowest address into bit 0.",
    BITIR: "Packs bits into a register, the highest address into bit 0.",
  }),
  ...family(
    [BIT_COUNT, indexed(SOURCE), writtenBit("destination", ["O", "F", "T", "C"], "write")],
    {},
    {
      BITO: "Unpacks the low bits of a register, bit 0 to the lowest address.",
      BITOR: "Unpacks the low bits of a register, bit 0 to the highest address.",
    },
  ),
  ...family([DIGIT_COUNT, element("source", BITS), indexed(RESULT)], ZPN, {
    DIGI: "Reads BCD digits as an integer, the units from the lowest address.",
    DIGIR: "Reads BCD digits as an integer, the units from the highest address.",
  }),
  ...family(
    [DIGIT_COUNT, indexed(SOURCE), writtenBit("destination", ["O", "F"], "write")],
    {},
    {
      DIGO: "Writes an integer as BCD digits, the units to the lowest address.",
      DIGOR: "Writes an integer as BCD digits, the units to the highest address.",
    },
  ),
  ...family([indexed(SOURCE), SOURCE, indexed(RESULT)], ZPNE, {
    AND: "Combines two registers bit by bit with AND.",
    OR: "Combines two registers bit by bit with OR.",
    EXOR: "Combines two registers bit by bit with exclusive OR.",
  }),
  ...family([indexed(SOURCE), indexed(RESULT)], ZPNE, { NOT: "Inverts every bit." }),
  ...family(
    [indexed(IN_PLACE), DISTANCE],
    { accu: "modifies" },
    {
      SHIL: "Shifts left. The ACCU fills the free bits, then takes the last bit out.",
      SHIR: "Shifts right. The ACCU fills the free bits, then takes the last bit out.",
    },
  ),
  ...family(
    [indexed(IN_PLACE), DISTANCE],
    { accu: "writes" },
    {
      ROTL: "Rotates left. The ACCU takes the last bit that went round.",
      ROTR: "Rotates right. The ACCU takes the last bit that went round.",
    },
  ),
  ...family(
    RANGE,
    {},
    {
      SHIU: "Moves a range of registers up by one address and clears the lowest.",
      SHID: "Moves a range of registers down by one address and clears the highest.",
      ROTU: "Rotates a range of registers up by one address.",
      ROTD: "Rotates a range of registers down by one address.",
    },
  ),
  ...family([element("source", [...BITS, ...WORDS, "K"])], {}, { DSP: "Copies a value to the display register." }),
];
