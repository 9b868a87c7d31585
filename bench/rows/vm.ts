import { writeFileSync } from "node:fs";
import { buildSources } from "@pcd-sdk/build";
import { VirtualPcd } from "@pcd-sdk/vm";
import { bestOfBoth, built, ensure, execute, repeat, timeMs } from "../measure.ts";
import { formatNumber, type Row } from "../table.ts";
import {
  checksum,
  FLAG_COUNT,
  generateLogic,
  initialFlag,
  initialRegister,
  REGISTER_COUNT,
} from "../workloads/logic.ts";
import { generateRooms, ROOM_OPTIONS } from "../workloads/pages.ts";

// Batches are short, so that the best of them is one that nothing interrupted.
const BATCH_INSTRUCTIONS = 4_000_000;
const BATCHES_PER_TURN = 20;
const TURNS = 30;
const ROOMS = 100;
const ROOM_BATCH_CYCLES = 200;
const ROOM_BATCHES = 300;

export function measureLogic(): Row[] {
  return [4000, 100_000].flatMap(compareWithC);
}

function compareWithC(instructions: number): Row[] {
  const { il, c } = generateLogic(instructions);
  const cycles = BATCH_INSTRUCTIONS / instructions;
  writeFileSync("logic.c", c);
  execute("gcc", "-O2", "-o", "logic", "logic.c");
  const plc = new VirtualPcd(built(buildSources({ "logic.src": il })).program);
  plc.writeRange("F 0", repeat(FLAG_COUNT, initialFlag));
  plc.writeRange("R 0", repeat(REGISTER_COUNT, initialRegister));

  const times: number[] = [];
  const runC = (batches: number): number[] => execute("./logic", `${batches}`, `${cycles}`).split(" ").map(Number);
  const timesInC = repeat(TURNS, () => {
    times.push(...repeat(BATCHES_PER_TURN, () => timeMs(() => plc.scan(cycles))));
    return runC(BATCHES_PER_TURN)[0] ?? 0;
  });
  const bestInC = Math.min(...timesInC);
  const media = [...plc.readRange("F 0", FLAG_COUNT), ...plc.readRange("R 0", REGISTER_COUNT)];
  ensure(checksum(media) === runC(times.length)[1] && !plc.errorLed, "The VM and C ended in different states");

  const rate = (ms: number): string => `${formatNumber(BATCH_INSTRUCTIONS / ms / 1000)} M instr./s`;
  const row = (work: string, ms: number): Row => {
    return { work, ours: rate(ms), baseline: `C: ${rate(bestInC)}`, figure: bestInC / ms, unit: "× the speed" };
  };
  const mean = times.reduce((sum, time) => sum + time) / times.length;
  return [
    { ...row(`VM, ${formatNumber(instructions)} instructions`, Math.min(...times)), reach: { atLeast: 0.4 } },
    row("The same, mean of the whole run with compiling", mean),
  ];
}

export function measureFupla(): Row[] {
  const { program } = built(buildSources({ "rooms.fup": generateRooms(ROOMS) }, ROOM_OPTIONS));
  const plc = new VirtualPcd(program);
  const interpreted = new VirtualPcd(program, { tier: "interpreter" });
  const batchOf = (target: VirtualPcd) => () => target.scan(ROOM_BATCH_CYCLES);
  const [ms, interpretedMs] = bestOfBoth(ROOM_BATCHES, batchOf(plc), batchOf(interpreted));
  ensure(Buffer.compare(plc.saveState(), interpreted.saveState()) === 0, "The tiers ended in different states");
  ensure(plc.read("R 0") === ROOM_BATCHES * ROOM_BATCH_CYCLES && !plc.errorLed, "The pages did not run cleanly");
  const perCycle = (batchMs: number): string => `${formatNumber((batchMs * 1000) / ROOM_BATCH_CYCLES)} µs a cycle`;
  return [
    {
      work: `VM, ${ROOMS} Fupla pages with timers, jumps and FB calls`,
      ours: perCycle(ms),
      baseline: `interpreter: ${perCycle(interpretedMs)}`,
      figure: interpretedMs / ms,
      unit: "× the speed",
      reach: { atLeast: 3 },
    },
  ];
}
