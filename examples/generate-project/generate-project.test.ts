import { readFileSync } from "node:fs";
import { buildProject, exportProject } from "@pcd-sdk/build";
import { createMemoryFileSystem } from "@pcd-sdk/core";
import { VirtualPcd } from "@pcd-sdk/vm";
import { expect, test } from "vitest";
import { generateProject } from "./generate.ts";
import { readRooms } from "./rooms.ts";

const rooms = readRooms(readFileSync(new URL("rooms.csv", import.meta.url)));
const fileSystem = createMemoryFileSystem();
generateProject(rooms, "offices", fileSystem);
const build = buildProject("offices", { fileSystem });

/** The PCD of a room, and the room's number among those of its floor. */
function start(room) {
  const { program } = build.devices.find(({ name }) => name === `Floor${room.floor}`);
  return {
    plc: new VirtualPcd(program, { cycleMs: 200 }),
    index: rooms.filter(({ floor }) => floor === room.floor).indexOf(room),
  };
}

test("50 rooms give five devices that build without a warning", () => {
  expect(rooms).toHaveLength(50);
  expect(build.diagnostics).toEqual([]);
  expect(build.devices.map(({ name }) => name)).toEqual(["Floor1", "Floor2", "Floor3", "Floor4", "Floor5"]);
});

test("each room's valve follows its own sensor, with a hysteresis", () => {
  for (const room of rooms) {
    const { plc, index } = start(room);
    const valveAt = (offset) => {
      plc.analogue.setInput(48 + 16 * Math.floor(index / 8), index % 8, (room.setpoint + offset) / 5);
      plc.scan();
      return plc.read(`O ${32 + index}`);
    };
    expect([0, -0.6, 0.5, 0.6, -0.5].map(valveAt), room.name).toEqual([false, true, true, false, false]);
  }
});

test("each room's light stays on for its own time", () => {
  for (const room of rooms) {
    const { plc, index } = start(room);
    plc.write(`I ${index}`, true);
    plc.scan();
    plc.write(`I ${index}`, false);
    plc.advance(room.lightMinutes * 60_000 - 500);
    expect(plc.readRange("O 16", 16).flatMap((on, at) => (on ? [at] : []))).toEqual([index]);
    plc.advance(1000);
    expect(plc.read(`O ${16 + index}`)).toBe(false);
  }
});

test("the export builds again to the same code and the same map", () => {
  expect(exportProject("offices", "pg5", { fileSystem })).toMatchObject({ ok: true, diagnostics: [] });
  const again = buildProject("pg5", { fileSystem });
  const essence = ({ program, map }) => ({
    code: program.code,
    modules: map.modules.map(({ startLine, codeLines }) => [startLine, codeLines]),
    symbols: map.symbols.map(({ name, type, address, count, scope }) => [name, type, address, count, scope]),
  });
  expect(again.diagnostics).toEqual([]);
  expect(again.devices.map(essence)).toEqual(build.devices.map(essence));
});

const EXCEL =
  'Offices, north wing;;;;\r\n;;;;\r\nFLOOR;Room;Use;Setpoint;Light minutes\r\n\r\n1;101;"Küche; Bar";21,5;10\r\n;;;;\r\n\x1a';

test.each([
  ["CSV", Buffer.from(EXCEL, "latin1")],
  ["Unicode text", Buffer.from(`\uFEFF${EXCEL.replace(/;(?! )/g, "\t")}`, "utf16le")],
])("a sheet with a title, empty rows and a decimal comma is read from Excel's %s", (_, bytes) => {
  expect(readRooms(bytes)).toEqual([
    { floor: 1, name: "Room101", use: "Küche; Bar", setpoint: 21.5, lightMinutes: 10 },
  ]);
});

test("a wrong cell is reported with its line and column, and a missing heading by name", () => {
  expect(() => readRooms(Buffer.from(EXCEL.replace("21,5", "warm")))).toThrow(/^Line 5: .*number.*Setpoint/s);
  expect(() => readRooms(Buffer.from(EXCEL.replace("Use", "Usage")))).toThrow(
    "No row has the headings Floor, Room, Use",
  );
});
