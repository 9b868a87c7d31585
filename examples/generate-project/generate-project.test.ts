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
    publics: map.symbols.flatMap(({ name, type, address, count, scope }) =>
      scope === "local" ? [] : [[name, type, address, count]],
    ),
  });
  expect(again.diagnostics).toEqual([]);
  expect(again.devices.map(essence)).toEqual(build.devices.map(essence));
});
