import { backUpProject, restoreProject } from "@pcd-sdk/build";
import { isPcdError } from "@pcd-sdk/core";
import fc from "fast-check";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { writeZip } from "../src/backup/zip.ts";
import { cob, plant, textOf } from "./support.ts";

const FILES = { "A/main.src": cob(""), "A/Küche.inc": "; ü", "build/A.map": "map", empty: "" };
const bytes = (text) => new TextEncoder().encode(text);

function backedUp() {
  const fileSystem = plant({ ...FILES, ".git/HEAD": "x", "node_modules/a/b": "x" });
  return { fileSystem, names: backUpProject("plant", "plant/plant.zip", { fileSystem }) };
}

/** The code with which a restore refuses the archive, having written nothing. */
function refusalOf(archive) {
  const fileSystem = plant({ "a.zip": archive });
  try {
    restoreProject("plant/a.zip", "out", { fileSystem });
  } catch (error) {
    if (!isPcdError(error)) throw error;
    expect(fileSystem.readFolder("/").map(({ name }) => name)).toEqual(["plant"]);
    return error.code;
  }
}

function withSize(archive, size) {
  const copy = Buffer.from(archive);
  copy.writeUInt32LE(size, copy.indexOf("PK\x01\x02") + 24);
  return copy;
}

test("a restore gives back every file, and equal projects give equal backups", () => {
  const { fileSystem, names } = backedUp();
  expect(names.toSorted()).toEqual([...Object.keys(FILES), "pcd.project.json"].sort());
  restoreProject("plant/plant.zip", "copy", { fileSystem });
  for (const name of names) expect(fileSystem.readFile(`copy/${name}`)).toEqual(fileSystem.readFile(`plant/${name}`));
  backUpProject("copy/pcd.project.json", "copy.zip", { fileSystem });
  expect(fileSystem.readFile("copy.zip")).toEqual(fileSystem.readFile("plant/plant.zip"));
});

test("nothing is overwritten without being told", () => {
  const { fileSystem } = backedUp();
  const refusal = expect.objectContaining({ code: "build/would-overwrite" });
  expect(() => backUpProject("plant", "plant/plant.zip", { fileSystem })).toThrow(refusal);
  expect(backUpProject("plant", "plant/plant.zip", { fileSystem, overwrite: true })).not.toContain("plant.zip");
  fileSystem.writeFile("copy/empty", "mine");
  expect(() => restoreProject("plant/plant.zip", "copy", { fileSystem })).toThrow(refusal);
  expect([fileSystem.kindOf("copy/A"), textOf(fileSystem, "copy/empty")]).toEqual([undefined, "mine"]);
  restoreProject("plant/plant.zip", "copy", { fileSystem, overwrite: true });
  expect(textOf(fileSystem, "copy/empty")).toBe("");
});

test.each(["../x", "a/../../x", "..\\x", "/x", "C:\\x", "a:b", "GOOD", "good/x", "a\nb"])(
  "the entry %j is refused",
  (name) => {
    expect(refusalOf(zipSync({ good: bytes("1"), [name]: bytes("2") }))).toBe("build/unsafe-entry");
  },
);

test("links, bombs, newer versions and other kinds of archive are refused", () => {
  const plain = zipSync({ a: new Uint8Array(10_000) });
  const encrypted = Buffer.from(plain);
  encrypted[encrypted.indexOf("PK\x01\x02") + 8] |= 1;
  expect(refusalOf(zipSync({ a: [bytes("../x"), { os: 3, attrs: 0o120777 << 16 }] }))).toBe("build/unsafe-entry");
  expect(refusalOf(withSize(plain, 2 ** 30))).toBe("build/archive-too-large");
  expect(refusalOf(withSize(plain, 2 ** 26))).toBe("build/archive-too-large");
  expect(refusalOf(withSize(plain, 10))).toBe("build/damaged-archive");
  expect(refusalOf(writeZip(new Map([["a", bytes("")]]), "pcd-backup 2"))).toBe("build/newer-format");
  expect(refusalOf(zipSync({ "pcd.project.json": bytes('{"formatVersion":2}') }))).toBe("model/newer-format");
  expect(refusalOf(encrypted)).toBe("build/unsupported-archive");
  expect(refusalOf(bytes("text"))).toBe("build/damaged-archive");
});

test("a backup with a changed byte is refused, or restores the right files", () => {
  const { fileSystem, names } = backedUp();
  const archive = fileSystem.readFile("plant/plant.zip");
  const property = fc.property(fc.nat(archive.length - 1), fc.integer({ min: 1, max: 255 }), (at, flip) => {
    const damaged = archive.with(at, archive[at] ^ flip);
    if (refusalOf(damaged)) return;
    const target = plant({ "a.zip": damaged });
    restoreProject("plant/a.zip", "out", { fileSystem: target });
    for (const name of names) expect(target.readFile(`out/${name}`)).toEqual(fileSystem.readFile(`plant/${name}`));
  });
  fc.assert(property, { seed: 6, numRuns: 600 });
});
