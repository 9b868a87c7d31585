import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { systemProgram } from "../../../test/support/system-program.ts";
import { temporaryFolder } from "../../../test/support/temporary-folder.ts";
import { runPcd, startPcd } from "./run-pcd.ts";

async function newProject() {
  const home = relative(".", temporaryFolder());
  const project = `${home}/my plant`;
  expect(await runPcd("init", project)).toMatchObject({ status: 0 });
  return { home, project, main: `${project}/Controller/main.src` };
}

const runsLight = async (path) =>
  (await runPcd("run", path, "--set", "Button=1", "--for", "1s", "--show", "Light")).stdout;

test("a new project checks, builds, exports and runs in each form", async () => {
  const { home, project, main } = await newProject();
  expect(await runPcd("check", project)).toMatchObject({ status: 0, stderr: "" });
  expect(existsSync(`${project}/build`)).toBe(false);
  expect(await runPcd("fmt", main, "--check")).toMatchObject({ status: 0 });
  const built = JSON.parse((await runPcd("build", project, "--out", `${home}/out`, "--listing", "--json")).stdout);
  expect(built.written).toContain(`${home}/out/listings/Controller/main.src.lst`);
  expect(await runPcd("export", project, `${home}/pg5`)).toMatchObject({ status: 0, stderr: "" });
  for (const path of [project, main, `${home}/out/Controller.pcdimg`, `${home}/pg5`, `${home}/pg5/Controller`]) {
    expect(await runsLight(path), path).toMatch(/Light +1/);
  }
  expect(await runPcd("init", project)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("build/would-overwrite"),
  });
});

test("an error shows a path that works from here, with its line, and hides a flood of warnings", async () => {
  const { project, main } = await newProject();
  writeFileSync(main, "COB 0\n0\nSTH Nothing\nECOB\n$WARNING a\n$WARNING b\n$WARNING c\n$WARNING d");
  const { status, stderr } = await runPcd("build", project);
  expect(status).toBe(1);
  expect(stderr).toContain(`${main}:3:5: error il/undefined-symbol`);
  expect(stderr).toContain("3 | STH Nothing");
  expect(stderr).toContain("4 warnings are not shown");
  expect(JSON.parse((await runPcd("build", project, "--json")).stdout).diagnostics).toHaveLength(5);
});

test("--watch goes on after an error", async () => {
  const { project, main } = await newProject();
  const source = readFileSync(main);
  writeFileSync(main, "STH");
  const pcd = startPcd(["build", project, "--watch"]);
  await pcd.waitFor(/Watching/);
  writeFileSync(main, source);
  await pcd.waitFor(/Wrote 3 files/);
  expect((await pcd.stop()).status).toBe(0);
});

test("inspect prints text or JSON", async () => {
  const project = fileURLToPath(new URL("../../../examples/three-pulses", import.meta.url));
  expect((await runPcd("inspect", project)).stdout).toMatch(/Files +pulses.chart.json/);
  expect(JSON.parse((await runPcd("inspect", project, "--json")).stdout)).toMatchObject({ ok: true, kind: "project" });
  expect(await runPcd("check", project)).toMatchObject({ status: 0, stderr: "" });
});

test("restore overwrites only with --force", async () => {
  const { home, project } = await newProject();
  await runPcd("backup", project, `${home}/a.zip`);
  expect((await runPcd("restore", `${home}/a.zip`, project)).status).toBe(1);
  expect((await runPcd("restore", `${home}/a.zip`, project, "--force")).stdout).toContain("Restored 2 files");
});

test.skipIf(systemProgram("unzip").missing)("unzip accepts a backup, and gives a project that runs", async () => {
  const { home, project } = await newProject();
  await runPcd("backup", project, `${home}/a.zip`);
  expect(execFileSync("unzip", ["-t", `${home}/a.zip`], { encoding: "utf8" })).toContain("No errors detected");
  execFileSync("unzip", ["-q", `${home}/a.zip`, "-d", `${home}/copy`]);
  expect(await runsLight(`${home}/copy`)).toMatch(/Light +1/);
});

test("inspect reads the files of the online tools", async () => {
  const home = temporaryFolder({
    "main.src": "COB 0\n0\nECOB\n",
    "pump.5WW": "[Window]\nSymbol Count=1\n[Line 1]\nName=Pump.Speed\nAddress=R 51\n",
    "start.dt5": "STOP\nR 10 1 2 3\nRUN\n",
    "wrong.pcdpkg": "text",
  });
  const inspect = (name, ...options) => runPcd("inspect", `${home}/${name}`, ...options);
  await runPcd("package", `${home}/main.src`, "--out", `${home}/a.pcdpkg`);
  expect((await inspect("pump.5WW")).stdout).toMatch(/\nPump\.Speed +R 51/);
  expect((await inspect("start.dt5")).stdout).toBe("Values    3\nCommands  stop, run\n");
  expect(JSON.parse((await inspect("a.pcdpkg", "--json")).stdout)).toMatchObject({ kind: "package", name: "main" });
  expect(await inspect("wrong.pcdpkg")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("online/"),
  });
});
