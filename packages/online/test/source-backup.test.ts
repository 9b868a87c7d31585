import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { backUpSource, restoreSource } from "@pcd-sdk/online";
import { FileSystem } from "ftp-srv";
import { expect, it } from "vitest";
import { temporaryFolder } from "../../../test/support/temporary-folder.ts";
import { startFtpServer } from "./ftp-server.ts";
import { failure } from "./support.ts";

const password = "flash-secret";

async function setUp(Files = FileSystem) {
  const root = temporaryFolder({ "project/Boiler/main.src": "; one" });
  const [flash, project, copy] = ["flash", "project", "copy"].map((name) => join(root, name)) as [
    string,
    string,
    string,
  ];
  mkdirSync(flash);
  const url = `${await startFtpServer(flash, password, Files)}/backup/source.zip`;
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
  if (Files !== FileSystem) writeFileSync(join(flash, "backup", "pcd-previous.tmp"), "left by a broken run");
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

it("fails, and the process lives, when onProgress throws while a file arrives", async () => {
  const { url, project, copy } = await setUp();
  await backUpSource(project, url, { password });
  const onProgress = () => {
    throw new Error("The progress bar is gone");
  };
  expect(await failure(restoreSource(url, copy, { password, onProgress }))).toMatchObject({
    code: "online/ftp-failed",
    message: expect.stringContaining("The progress bar is gone"),
  });
});

it("puts the old backup back when the server will not name the new one", async () => {
  let isBroken = false;
  class RefusesUpload extends FileSystem {
    override async rename(from: string, to: string) {
      if (isBroken && from.endsWith("pcd-upload.tmp")) throw new Error("The flash is busy");
      return super.rename(from, to);
    }
  }
  const { url, project, restored } = await setUp(RefusesUpload);
  await backUpSource(project, url, { password });
  isBroken = true;
  writeFileSync(join(project, "Boiler", "main.src"), "; two");
  expect((await failure(backUpSource(project, url, { password }))).code).toBe("online/ftp-failed");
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
