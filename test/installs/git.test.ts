import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { EXPECTED } from "../browser/bundle.ts";
import { buildWithCommand, createConsumer, ROOT, runBrowserJob, runJob } from "./consumer.ts";

test("the committed repository, installed from git, runs the main job, the command and a web tool", async () => {
  const folder = await createConsumer([`git+${pathToFileURL(ROOT)}`]);
  expect(await runJob(folder, "main-job", "pcd-sdk/")).toEqual({ esm: "42 42 true\n", cjs: "42 42 true\n" });
  expect(await buildWithCommand(folder)).toMatchObject({ ok: true });
  expect(await runBrowserJob(folder, "pcd-sdk/")).toMatchObject({ ...EXPECTED, hasWorkbookReader: false });
});
