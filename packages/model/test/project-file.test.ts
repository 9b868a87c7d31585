import { readFileSync, writeFileSync } from "node:fs";
import { createMemoryFileSystem } from "@pcd-sdk/core";
import {
  addDevice,
  createProject,
  createProjectJsonSchema,
  getDevice,
  readProject,
  removeDevice,
  saveProject,
  setChannel,
  setFile,
  setModule,
  updateDevice,
  writeProject,
} from "@pcd-sdk/model";
import { describe, expect, test } from "vitest";
import { thrown } from "../../../test/support/thrown.ts";
import { ether, projectOf } from "./projects.ts";

const withDevice = (fields: string) =>
  `{"formatVersion": 1, "name": "Site", "devices": [\n{"name": "A", "cpu": "PCD3.M5540",\n${fields}}]}`;

test("the published JSON Schema is current (UPDATE_SCHEMA=1 rewrites it)", () => {
  const file = new URL("../pcd.project.schema.json", import.meta.url);
  if (process.env.UPDATE_SCHEMA) writeFileSync(file, `${JSON.stringify(createProjectJsonSchema(), undefined, 2)}\n`);
  expect(JSON.parse(readFileSync(file, "utf8"))).toEqual(createProjectJsonSchema());
});

describe("reading", () => {
  test.each([
    ['"station": 300', "station", 1, "from 0 to 254"],
    ['"staton": 3', "staton", 1, 'Did you mean "station"?'],
    ['"modules": [{"slot": 0}]', "modules[0].type", 13, "required"],
    ['"files": [{"path": "a", "linked": 1}]', "files[0].linked", 25, "boolean"],
    ['"channels": [{"kind": "can"}]', "channels[0].kind", 15, "needs a kind"],
    ['"channels": [{"kind": "ether", "ipNode": 1, "ipAddress": "1.2.3"}]', "channels[0].ipAddress", 45, "IPv4"],
    ['"password": {"variable": "HOME"}', "password.variable", 14, "PCD_"],
  ])("refuses %s", (fields, path, column, cause) => {
    const { project, diagnostics } = readProject(withDevice(fields));
    expect(project).toBeUndefined();
    expect(diagnostics).toMatchObject([
      {
        code: "model/invalid-field",
        path: `devices[0].${path}`,
        line: 3,
        column,
        message: expect.stringContaining(cause),
      },
    ]);
  });

  test("refuses a newer format, and says nothing of its fields", () => {
    expect(readProject('{"plants": [],\n"formatVersion": 2}').diagnostics).toMatchObject([
      { code: "model/newer-format", line: 2, column: 1 },
    ]);
  });

  test.each(["..", "a/b", "a\\b", "C:", "x.", ""])("refuses the name %j, which would not do for a folder", (name) => {
    expect(thrown(() => createProject(name))).toMatchObject({
      code: "model/invalid-project",
      diagnostics: [{ path: "name" }],
    });
  });
});

describe("saving", () => {
  test("gives one text whatever the order of the fields", () => {
    const text = writeProject({
      devices: [{ station: 1, cpu: "PCD3.M5540", name: "A", description: undefined }],
      name: "Site",
      formatVersion: 1,
    });
    expect(text).toBe(
      `${JSON.stringify({ formatVersion: 1, name: "Site", devices: [{ name: "A", cpu: "PCD3.M5540", station: 1 }] }, undefined, 2)}\n`,
    );
  });

  test("creates the folder, and leaves a newer file alone", () => {
    const fileSystem = createMemoryFileSystem({ "new/pcd.project.json": '{"formatVersion": 2}' });
    expect(readProject(fileSystem.readFile(saveProject(projectOf({}), "site", { fileSystem }))).project).toEqual(
      projectOf({}),
    );
    expect(thrown(() => saveProject(projectOf({}), "new", { fileSystem }))).toMatchObject({
      code: "model/newer-format",
    });
  });
});

describe("editing", () => {
  const project = addDevice(createProject("Site"), { name: "Boiler", cpu: "PCD3.M5540", files: ["a.src", "b.src"] });

  test("replaces by slot, channel and path, and leaves the original as it was", () => {
    const edited = updateDevice(project, "boiler", (device) => {
      const modules = [
        { slot: 2, type: "PCD3.E110" },
        { slot: 0, type: "PCD3.E110" },
        { slot: 2, type: "PCD3.A400" },
      ];
      return setFile([ether(1), ether(2)].reduce(setChannel, modules.reduce(setModule, device)), {
        path: "a.src",
        linked: false,
      });
    });
    expect(getDevice(edited, "Boiler")).toMatchObject({
      modules: [{ slot: 0 }, { slot: 2, type: "PCD3.A400" }],
      channels: [{ ipNode: 2 }],
      files: [{ path: "a.src", linked: false }, "b.src"],
    });
    expect(project.devices[0]?.modules).toBeUndefined();
    expect(removeDevice(edited, "Boiler").devices).toEqual([]);
  });

  test("names the cause of a refusal", () => {
    expect(thrown(() => addDevice(project, { name: "BOILER", cpu: "PCD3.M5540" }))).toMatchObject({
      code: "model/duplicate-name",
    });
    expect(thrown(() => getDevice(project, "Bolier"))).toMatchObject({
      code: "model/unknown-device",
      message: expect.stringContaining("mean Boiler"),
    });
    expect(thrown(() => updateDevice(project, "Boiler", { station: 255 }))).toMatchObject({
      code: "model/invalid-project",
    });
  });
});
