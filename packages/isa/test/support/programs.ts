import {
  type Condition,
  encodeInstruction,
  findInstruction,
  type Operand,
  type OperandType,
  type Program,
} from "@pcd-sdk/isa";

/** Reads `R 5`, `= 2`, `-3`, or `R 5 short`. */
export function operand(text: string): Operand {
  const [type = "", value, short] = text.split(" ");
  if (value === undefined) return { type: "number", value: Number(type) };
  return {
    type: (type === "=" ? "parameter" : type) as OperandType,
    value: Number(value),
    ...(short && { short: true }),
  };
}

/** `head` is a mnemonic and perhaps a condition code: `JR L`. */
export function instruction(head: string, ...operands: string[]) {
  const [mnemonic = "", condition] = head.split(" ");
  const info = findInstruction(mnemonic);
  if (!info) throw new Error(`${mnemonic} is not in the table`);
  return { info, condition: condition as Condition | undefined, operands: operands.map(operand) };
}

export function words(head: string, ...operands: string[]) {
  return encodeInstruction(instruction(head, ...operands));
}

export function program(code: (number | number[])[], rest: Partial<Program> = {}): Program {
  const empty = { texts: [], dataBlocks: [], extendedDataBlocks: [], firstTimeData: [], symbols: [] };
  return { name: "Test", code: Uint32Array.from(code.flat()), ...empty, ...rest };
}

export function cob(...body: (number | number[])[]) {
  return [words("COB", "0", "0"), ...body, words("ECOB")];
}

export function latin1(text: string) {
  return new Uint8Array(Buffer.from(text, "latin1"));
}

/** A program with something in every part. */
export const FULL_PROGRAM = program(cob(words("STH", "I 0"), words("OUT", "O 32")), {
  texts: [
    { number: 1, bytes: latin1('Tür "A" <open>\r\n'), ram: false },
    { number: 2, bytes: latin1(""), ram: false },
    { number: 4000, bytes: latin1("a\0b   "), ram: true },
    { number: 4001, bytes: latin1("    "), ram: true },
  ],
  dataBlocks: [
    { number: 3, values: Int32Array.of(1, -2, -0x8000_0000, 4, 5, 6, 7, 8, 9, 0), ram: false },
    { number: 4002, values: new Int32Array(3), ram: true },
  ],
  extendedDataBlocks: [
    { number: 5, bytes: Uint8Array.of(1, 0, 255, 0) },
    { number: 6, bytes: latin1("[Program]\nPcdType=PCD3.M5540\n\0\0\0") },
  ],
  firstTimeData: [{ type: "R", address: 10, values: [7, -1] }],
  symbols: [{ name: "Hall.Light", type: "O", address: 32, comment: "Süd", scope: "public" }],
  sourceMap: {
    files: ["main.src"],
    origins: [{ page: 1 }],
    file: Int32Array.of(0, 0, 0, 0, 0, -1),
    line: Int32Array.of(1, 2, 2, 3, 4, 5),
    origin: Int32Array.of(-1, -1, -1, 0, 0, -1),
    symbol: Int32Array.of(-1, -1, -1, -1, 0, -1),
  },
  device: { name: "Hall", cpu: "PCD3.M5340", station: 10 },
});
