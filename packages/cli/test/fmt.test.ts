import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { runPcd } from "./run-pcd.ts";

function fileWith(name, text) {
  const folder = mkdtempSync(join(tmpdir(), "pcd-fmt-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, name), text, "latin1");
  return join(folder, name);
}

describe("pcd fmt", () => {
  it("rewrites a file in its own encoding, and with --check only fails", async () => {
    const file = fileWith("main.src", ";Tür\r\nnop\r\n");
    expect(await runPcd("fmt", "--check", file)).toMatchObject({ status: 1, stdout: `Not formatted: ${file}\n` });
    expect(readFileSync(file, "latin1")).toBe(";Tür\r\nnop\r\n");
    expect(JSON.parse((await runPcd("fmt", "--json", file)).stdout)).toMatchObject({ ok: true, changed: [file] });
    expect(readFileSync(file, "latin1")).toBe(";Tür\r\n            NOP\r\n");
    expect(await runPcd("fmt", "--check", file)).toMatchObject({ status: 0, stdout: "" });
  });

  it.each([
    ["page.fup", "[FILEHEADER]", "is not IL"],
    ["main.src", "PB 1\r\nnop\0\r\nEPB", "core/damaged-text"],
  ])("leaves %s alone when it holds %j", async (name, text, message) => {
    const file = fileWith(name, text);
    const { status, stderr } = await runPcd("fmt", file);
    expect(status).not.toBe(0);
    expect(stderr).toContain(message);
    expect(readFileSync(file, "latin1")).toBe(text);
  });
});
