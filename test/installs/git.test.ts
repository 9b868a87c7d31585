import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { buildWithCommand, createConsumer, ROOT, runJob } from "./consumer.ts";

test("the committed repository, installed from git, runs the main job and the command", async () => {
  const folder = await createConsumer([`git+${pathToFileURL(ROOT)}`]);
  expect(await runJob(folder, "main-job", "pcd-sdk/")).toEqual({ esm: "42 42 true\n", cjs: "42 42 true\n" });
  expect(await buildWithCommand(folder)).toMatchObject({ ok: true });
});
