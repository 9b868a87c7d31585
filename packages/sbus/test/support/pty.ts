import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { systemProgram } from "../../../../test/support/system-program.ts";
import { temporaryFolder } from "../../../../test/support/temporary-folder.ts";

export const socat = systemProgram("socat");

/** Two serial ports joined by a null-modem cable, which can be pulled and plugged in again. */
export async function createPtyPair() {
  const folder = temporaryFolder();
  const ports = [join(folder, "a"), join(folder, "b")];
  let child: ReturnType<typeof spawn> | undefined;
  async function plug() {
    child = spawn(
      socat.path,
      ports.map((port) => `pty,raw,echo=0,link=${port}`),
      { stdio: "ignore" },
    );
    await vi.waitUntil(() => ports.every((port) => existsSync(port)), { timeout: 30_000, interval: 5 });
  }
  async function unplug() {
    if (child?.kill()) await once(child, "exit");
  }
  onTestFinished(unplug);
  await plug();
  return { a: ports[0], b: ports[1], plug, unplug };
}
