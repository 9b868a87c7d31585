import { symlinkSync, truncateSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { temporaryFolder } from "../../../test/support/temporary-folder.ts";
import { thrown } from "../../../test/support/thrown.ts";
import { createMemoryFileSystem } from "../src/index.ts";
import { nodeFileSystem } from "../src/node.ts";

describe.each([
  ["in memory", () => ({ files: createMemoryFileSystem(), root: "/root" })],
  ["on disk", () => ({ files: nodeFileSystem, root: temporaryFolder() })],
])("a file system %s", (_, create) => {
  it("writes, replaces, lists and removes", () => {
    const { files, root } = create();
    files.writeFile(`${root}/b/c.txt`, "old");
    files.writeFile(`${root}/b/c.txt`, "new");
    files.writeFile(`${root}/a.bin`, Uint8Array.of(1));
    expect(new TextDecoder().decode(files.readFile(`${root}/b/../b/c.txt`))).toBe("new");
    expect(files.readFolder(root)).toEqual([
      { name: "a.bin", kind: "file" },
      { name: "b", kind: "folder" },
    ]);
    files.removeFile(`${root}/b/c.txt`);
    expect(files.readFolder(`${root}/b`)).toEqual([]);
    expect(files.kindOf(`${root}/b/c.txt`)).toBeUndefined();
  });

  it("fails with codes", () => {
    const { files, root } = create();
    files.writeFile(`${root}/a`, "");
    expect(thrown(() => files.readFile(`${root}/b`))).toMatchObject({ code: "core/file-not-found" });
    expect(thrown(() => files.readFile(root))).toMatchObject({ code: "core/file-access" });
    expect(thrown(() => files.writeFile(`${root}/a/b`, ""))).toMatchObject({ code: "core/file-access" });
  });
});

describe("the machine's files", () => {
  it("follows links, also to a file that does not exist yet", () => {
    const root = temporaryFolder({ "real/a": "" });
    symlinkSync(`${root}/real`, `${root}/link`);
    expect(nodeFileSystem.realPath(`${root}/link/new/b`)).toBe(`${root}/real/new/b`);
  });

  it("refuses a huge file before reading it", () => {
    const root = temporaryFolder({ huge: "" });
    truncateSync(`${root}/huge`, 2 ** 28 + 1);
    expect(thrown(() => nodeFileSystem.readFile(`${root}/huge`))).toMatchObject({ code: "core/file-too-large" });
  });
});
