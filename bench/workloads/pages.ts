import type { BuildOptions } from "@pcd-sdk/build";
import { createFupla, defineSymbol, fbox, not, type PageBuilder, writeFupla } from "@pcd-sdk/fupla";

/** Makes room for the timers of 400 pages. */
export const ROOM_OPTIONS: BuildOptions = {
  lastTimer: 1209,
  dynamicRanges: { T: { first: 10, last: 1209 }, C: { first: 1210, last: 1599 } },
};

const shutDown = defineSymbol("ShutDown", "F 0");
const cycles = defineSymbol("Cycles", "R 0");
const smoothing = defineSymbol("Smoothing", "FB 1");

/** A blinker stands in for the people in the room, so its timers keep starting and running out. */
function drawRoom(page: PageBuilder, room: number): void {
  const own = <const Place extends "F" | "R">(name: string, place: Place) => defineSymbol(`Room${room}.${name}`, place);
  const motion = page.add(fbox.blink, { enable: not(shutDown), time: 3 + (room % 7) });
  const light = page.add(fbox.offDelay, { in: motion.q, time: 2 });
  const fan = page.add(fbox.onDelay, { in: light.q, time: 2 });
  const visits = page.add(fbox.countUp, { up: motion.q, clear: own("Full", "F"), preset: 50 });
  const demand = page.add(fbox.add, { in: [visits.count, fan.remaining, 20] });
  const limited = page.add(fbox.limit, { min: 25, in: demand.out, max: 60 });
  const inputs = { enable: not(shutDown), in: [limited.out, own("Valve", "R")] };
  const valve = page.add(fbox.callFbWithParameters, inputs, { constants: { block: smoothing } });
  const isOpen = page.add(fbox.greater, { a: valve.out[1] ?? 0, b: 40 });
  page.write(own("Full", "F"), visits.q);
  page.write(own("Valve", "R"), valve.out[1] ?? 0);
  page.write(own("Fan", "F"), page.add(fbox.and, { in: [fan.q, not(isOpen.out)] }).out);
}

/** Moves its second parameter a quarter of the way to its first. */
function drawSmoothing(page: PageBuilder): void {
  const [target, value] = [defineSymbol("Target", "R =1"), defineSymbol("Value", "R =2")];
  const gap = page.add(fbox.subtract, { a: target, b: value });
  const step = page.add(fbox.divide, { a: gap.out, b: 4 });
  page.write(value, page.add(fbox.add, { in: [value, step.quotient] }).out);
}

/** A page for each room, with three timers, a counter, arithmetic and an FB call. R 0 counts the cycles. */
export function generateRooms(count: number): Uint8Array {
  let file = createFupla("rooms.fup")
    .block("Main", "COB")
    .page("Cycles", (page) => page.write(cycles, page.add(fbox.add, { in: [cycles, 1] }).out));
  for (let room = 0; room < count; room++) file = file.page(`Room ${room}`, (page) => drawRoom(page, room));
  return writeFupla(file.block("Smoothing", "FB 1").page("Smoothing", drawSmoothing).build());
}
