import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { temporaryFolder } from "../../../test/support/temporary-folder.ts";
import { runPcd, startPcd } from "./run-pcd.ts";

const SERVER = `TEXT 1 "DIAG:F0,R0" | TEXT 2 "DEFMAP=1"
XOB 16 | CSF 13 | 0 | 0 | 502 | R 1 | CSF 13 | 1 | 3 | 0 | TEXT 1 | TEXT 2 | R 1 | EXOB
COB 0 | 0 | ECOB`;
/** Reads holding register 7 of unit 3 at 127.0.0.2 into R 100, once. */
const CLIENT = `TEXT 1 "DIAG:F0,R0"
XOB 16 | LD R 2 | 7F000002H | CSF 13 | 4 | 1 | 502 | 0 | TEXT 1 | 10 | 60000 | 0 | R 1
CSF 13 | 5 | 1 | R 2 | 3 | 3 | R 3 | R 100 | 7 | 1 | 1 | R 1 | EXOB
COB 0 | 0 | ECOB`;

function source(code: string) {
  const path = join(temporaryFolder(), "main.src");
  writeFileSync(path, `${code.replaceAll(" | ", "\n")}\n`);
  return path;
}

it("lets the Modbus client of one run read the server of another", async () => {
  const server = startPcd(["run", source(SERVER), "--listen", "modbus+tcp://127.0.0.1:0", "--set", "R7=4711"]);
  const [, url] = await server.waitFor(/answers on (modbus\+tcp:\S+)/);
  const client = startPcd(["run", source(CLIENT), "--connect", `1=${url}`, "--telegrams", "--show", "R100"]);
  await client.waitFor(/asks Modbus unit 3: read holding register 7\n[\s\S]*outside answers: 2 bytes/);
  expect((await client.stop()).stdout).toMatch(/R ?100\b.*4711/);
});

it("names what is wrong with a Modbus URL", async () => {
  const { status, stderr } = await runPcd("run", source(SERVER), "--listen", "modbus://127.0.0.1:0");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/sbus\/invalid-url.*modbus\+tcp:\/\//)]);
});
