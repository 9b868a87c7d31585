import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { backUpSource, restoreSource } from "@pcd-sdk/online";
import { FileSystem, FtpSrv } from "ftp-srv";
import { expect, it, onTestFinished } from "vitest";
import { temporaryFolder } from "../../../test/support/temporary-folder.ts";
import { failure } from "./support.ts";

const password = "flash-secret";
const silent = { child: () => silent, trace() {}, debug() {}, info() {}, warn() {}, error() {} };

async function setUp(Files = FileSystem) {
  const root = temporaryFolder({ "project/Boiler/main.src": "; one" });
  const [flash, project, copy] = ["flash", "project", "copy"].map((name) => join(root, name)) as [
    string,
    string,
    string,
  ];
  mkdirSync(flash);
  const server = new FtpSrv({
    url: "ftp://127.0.0.1:0",
    pasv_url: "127.0.0.1",
    pasv_min: 42000,
    pasv_max: 42999,
    log: silent,
  });
  server.on("login", (login, admit, refuse) => {
    if (login.username !== "root" || login.password !== password) refuse(new Error(`${login.password} is wrong`));
    else admit({ fs: new Files(login.connection, { root: flash, cwd: "/" }) });
  });
  await server.listen();
  onTestFinished(() => server.close());
  const url = `ftp://127.0.0.1:${server.server.address().port}/backup/source.zip`;
  const restored = async () => {
    await restoreSource(url, copy, { password, overwrite: true });
    return readFileSync(join(copy, "Boiler", "main.src"), "utf8");
  };
  return { url, flash, project, copy, restored };
}

class NeverRenamesOntoFile extends FileSystem {
  override async rename(from: string, to: string) {
    if (readdirSync(join(this.root, "backup")).includes(to)) throw new Error("The file exists");
    return super.rename(from, to);
  }
}

it.each([FileSystem, NeverRenamesOntoFile])("stores, replaces and restores a project (%#)", async (Files) => {
  const { url, flash, project, copy, restored } = await setUp(Files);
  expect(await backUpSource(project, url, { password })).toEqual(["Boiler/main.src"]);
  expect(await restored()).toBe("; one");
  writeFileSync(join(project, "Boiler", "main.src"), "; two");
  await backUpSource(project, url, { password });
  expect(readdirSync(join(flash, "backup"))).toEqual(["source.zip"]);
  expect((await failure(restoreSource(url, copy, { password }))).code).toMatch(/^build\//);
  expect(await restored()).toBe("; two");
});

it("keeps the old backup when the new one is aborted", async () => {
  const { url, project, restored } = await setUp();
  await backUpSource(project, url, { password });
  writeFileSync(join(project, "Boiler", "main.src"), "; two");
  const abort = new AbortController();
  const onProgress = ({ phase }: { phase: string }) => phase === "send" && abort.abort();
  expect((await failure(backUpSource(project, url, { password, onProgress, signal: abort.signal }))).code).toBe(
    "core/aborted",
  );
  expect(await restored()).toBe("; one");
});

it("names the cause of a failure, and never the password", async () => {
  const { url, project, copy } = await setUp();
  const errors = [
    await failure(backUpSource(project, url, { password: "other-secret" })),
    await failure(restoreSource(url, copy, { password })),
    await failure(backUpSource(project, url.replace("//", `//root:${password}@`))),
    await failure(backUpSource(project, url, { password: `${password}\n` })),
  ];
  expect(errors.map(({ code }) => code)).toEqual([
    "online/ftp-failed",
    "online/ftp-failed",
    "core/invalid-argument",
    "core/invalid-argument",
  ]);
  expect(errors[0].details).toEqual({ reply: 530 });
  expect(inspect(errors, { depth: 9 })).not.toContain("secret");
});
