import { createRandom, repeat } from "../measure.ts";

// The same bit logic and arithmetic as IL and as C. Flags feed back into each other, and R 0 counts the cycles, so no
// cycle is like the one before. Registers are worked out in layers, which keeps every result inside 32 bits.

export const FLAG_COUNT = 16_000;
export const REGISTER_COUNT = 16_000;
const LAYER_SIZE = 4000;
/** About as many as one function of the compiled tier has. In one function, gcc would take many minutes. */
const INSTRUCTIONS_PER_BLOCK = 250;

interface Rung {
  readonly il: readonly string[];
  readonly c: string;
}

export const initialFlag = (address: number): boolean => address % 3 === 0;
export const initialRegister = (address: number): number => address % 1000;

/** The C function `checksum` does the same. */
export function checksum(values: readonly (number | boolean)[]): number {
  return values.reduce<number>((sum, value) => (Math.imul(sum, 31) + Number(value)) | 0, 0);
}

function rungMakers(instructions: number, random: (limit: number) => number): (() => Rung)[] {
  const flagCount = Math.min(FLAG_COUNT, instructions / 5);
  const layerSize = Math.min(LAYER_SIZE, instructions / 20);
  const written = [0, 0, 0, 0];
  const next = (series: number, size: number): number => {
    written[series] = ((written[series] ?? 0) + 1) % size;
    return written[series];
  };
  const flags = (): number[] => [next(0, flagCount), ...repeat(4, () => random(flagCount))];
  const from = (layer: number): number => layer * LAYER_SIZE + random(layerSize);
  const into = (layer: number): number => layer * LAYER_SIZE + next(layer, layerSize);
  const arithmetic = (mnemonic: string, a: number, b: string, result: number): Rung => ({
    il: [`${mnemonic} R ${a}\n ${b}\n R ${result}`],
    c: `CHECKED(${mnemonic.toLowerCase()}, ${a}, ${b.replace("K ", "").replace(/R (\d+)/, "r[$1]")}, ${result});`,
  });
  return [
    () => {
      const [out, a, b, c, d] = flags();
      const il = [`STH F ${a}`, `ANL F ${b}`, `ORH F ${c}`, `ANH F ${d}`, `OUT F ${out}`];
      return { il, c: `f[${out}] = (f[${a}] & (f[${b}] ^ 1)) | (f[${c}] & f[${d}]);` };
    },
    () => {
      const [out, a, b, c] = flags();
      const il = [`STL F ${a}`, `ANH F ${b}`, `XOR F ${c}`, `OUT F ${out}`];
      return { il, c: `f[${out}] = ((f[${a}] ^ 1) & f[${b}]) ^ f[${c}];` };
    },
    () => {
      const [out, a, b] = flags();
      return { il: [`STH F ${a}`, `ANH F ${b}`, `COM F ${out}`], c: `f[${out}] ^= f[${a}] & f[${b}];` };
    },
    () => {
      const [out, a, b] = [next(0, flagCount), from(3), from(1)];
      return { il: [`CMP R ${a}\n R ${b}`, "ACC N", `OUT F ${out}`], c: `f[${out}] = r[${a}] < r[${b}];` };
    },
    () => arithmetic("ADD", 0, `R ${from(0)}`, into(1)),
    () => arithmetic("ADD", from(0), `R ${from(0)}`, into(1)),
    () => arithmetic("MUL", from(1), `K ${2 + random(20)}`, into(2)),
    () => arithmetic("SUB", from(2), `R ${from(1)}`, into(3)),
    () => arithmetic("SUB", from(1), `R ${from(2)}`, into(3)),
  ];
}

/** The C program takes a number of batches and of cycles in each, and prints its best time in ms and its checksum. */
export function generateLogic(instructions: number): { il: string; c: string } {
  const random = createRandom(instructions);
  const makers = rungMakers(instructions, random);
  const blocks = repeat(instructions / INSTRUCTIONS_PER_BLOCK, () => {
    const rungs: Rung[] = [];
    for (let room = INSTRUCTIONS_PER_BLOCK; room > 0; ) {
      const rung = makers[random(makers.length)]?.();
      if (!rung || rung.il.length > room) continue;
      rungs.push(rung);
      room -= rung.il.length;
    }
    return rungs;
  });
  const il = ["COB 0\n 0", "INC R 0", ...blocks.flat().flatMap((rung) => rung.il), "ECOB"].join("\n");
  return { il, c: programInC(blocks) };
}

function programInC(blocks: readonly (readonly Rung[])[]): string {
  const functions = blocks.map(
    (rungs, n) => `__attribute__((noinline)) static void block${n}(void) {\n${rungs.map(({ c }) => c).join("\n")}\n}`,
  );
  return `#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
uint8_t f[${FLAG_COUNT}];
int32_t r[${REGISTER_COUNT}];
#define CHECKED(op, a, b, result) if (__builtin_##op##_overflow(r[a], b, &r[result])) abort()
${functions.join("\n")}
static int32_t checksum(void) {
  uint32_t sum = 0;
  for (int n = 0; n < ${FLAG_COUNT}; n++) sum = sum * 31 + f[n];
  for (int n = 0; n < ${REGISTER_COUNT}; n++) sum = sum * 31 + r[n];
  return sum;
}
static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}
int main(int argc, char **argv) {
  for (int n = 0; n < ${FLAG_COUNT}; n++) f[n] = n % 3 == 0;
  for (int n = 0; n < ${REGISTER_COUNT}; n++) r[n] = n % 1000;
  double best = 1e9;
  for (int batches = atoi(argv[1]); batches > 0; batches--) {
    double start = now();
    for (int cycles = atoi(argv[2]); cycles > 0; cycles--) {
      CHECKED(add, 0, 1, 0);
      ${blocks.map((_, n) => `block${n}();`).join(" ")}
    }
    double time = now() - start;
    if (time < best) best = time;
  }
  printf("%f %d", best, checksum());
}
`;
}
