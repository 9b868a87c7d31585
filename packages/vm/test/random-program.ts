import {
  checkInstruction,
  encodeInstruction,
  findInstruction,
  INSTRUCTIONS,
  type InstructionInfo,
  type Operand,
  type OperandInfo,
} from "@pcd-sdk/isa";
import { programOfWords } from "./support.ts";

/** A small seeded generator, so that a failure can be run again. */
export function createRandom(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const below = (limit: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
  return { below, pick: <T>(items: readonly T[]) => items[below(items.length)] };
}

type Random = ReturnType<typeof createRandom>;

const BODY_ROWS = INSTRUCTIONS.filter((info) => !info.opens && !info.closes && info.base !== "HALT");
const SYSTEM_CODES = [1000, 2000, 4000, 4013, 4014, 4017, 6000, 7000, 7001, 7050, 7060, 7090];
const VALUES = [0, 1, 2, 7, -1, 300, 8191, 0x7fffffff, -0x80000000, 0xc90fdb42 | 0, 0x3fc00000];

function encode(mnemonic: string, ...operands: Operand[]) {
  return encodeInstruction({ info: findInstruction(mnemonic) as InstructionInfo, operands });
}

const number = (value: number): Operand => ({ type: "number", value });

function randomOperand(random: Random, slot: OperandInfo, inFb: boolean): Operand {
  if (inFb && slot.parameter && random.below(4) === 0) return { type: "parameter", value: 1 + random.below(3) };
  if (slot.kind === "value32") return number(random.pick(VALUES));
  if (slot.name === "code") return { type: "K", value: random.pick(SYSTEM_CODES) };
  const type = random.pick(slot.types);
  if (type === "DB" || type === "TEXT") return { type, value: type === "DB" ? 4000 : 4001 };
  return { type, value: Math.max(slot.min, 0) + random.below(slot.kind === "element" ? 6 : 2) };
}

/** Valid instructions on a few addresses. Jumps go to the start of an instruction, and seldom backward. */
function randomBody(random: Random, rows: readonly InstructionInfo[], length: number, inFb = false) {
  const words: number[] = [];
  const starts = [0];
  while (starts.length <= length) {
    const info = random.pick(rows);
    const slots = [...info.operands, ...(info.base === "CFB" ? Array(3).fill(info.rest) : [])];
    const operands = slots.map((slot) => randomOperand(random, slot, inFb));
    const condition = info.condition === "none" ? undefined : random.pick(["H", "L", "P", "N", "Z", "E"] as const);
    if (info.base === "JPD" || checkInstruction({ info, condition, operands })) continue;
    if (info.base === "JR") operands[0] = number(random.below(8) ? 2 : random.pick(starts) - words.length);
    words.push(...encodeInstruction({ info, condition, operands }));
    if (info.base === "JR") words.push(...encode("INC", { type: "R", value: 5 }));
    starts.push(words.length);
  }
  return words;
}

/** COBs, PBs, FBs, XOBs and a chart, filled with the given instructions. */
export function randomProgram(seed: number, rows: readonly InstructionInfo[] = BODY_ROWS, length = 12) {
  const random = createRandom(seed);
  const block = (name: string, ...operands: Operand[]) => [
    ...encode(name, ...operands),
    ...randomBody(random, rows, name === "COB" ? length : length / 4, name === "FB"),
    ...encode(name === "IST" ? "EST" : `E${name}`),
  ];
  const links = (incoming: number, outgoing: number): Operand[] => [
    { type: "I", value: incoming },
    { type: "O", value: outgoing },
  ];
  const words = [
    ...[0, 1].flatMap((n) => [
      ...block("COB", number(n), number(n)),
      ...block("PB", number(n)),
      ...block("FB", number(n)),
    ]),
    ...[10, 11, 12, 13, 14, 16, 17].filter(() => random.below(2)).flatMap((n) => block("XOB", number(n))),
    ...encode("SB", number(0)),
    ...block("IST", number(0), ...links(1, 0)),
    ...block("ST", number(1), ...links(0, 1)),
    ...block("TR", number(0), ...links(0, 1)),
    ...block("TR", number(1), ...links(1, 0)),
    ...encode("ESB"),
  ];
  return programOfWords(words, {
    dataBlocks: [{ number: 4000, values: Int32Array.of(1, -2, 3), ram: true }],
    texts: [{ number: 4001, bytes: Uint8Array.of(65, 66, 67, 68, 69), ram: true }],
  });
}
