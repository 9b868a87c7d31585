import { readFileSync } from "node:fs";
import { buildSources } from "@pcd-sdk/build";
import { VirtualPcd } from "@pcd-sdk/vm";
import { expect, onTestFinished, test, vi } from "vitest";

const result = buildSources({ "stairway.src": readFileSync(new URL("stairway.src", import.meta.url)) });

function press(plc, input) {
  plc.write(input, true);
  plc.scan();
  plc.write(input, false);
}

test.each(["I 0", "I 1", "I 2", "I 3"])("%s turns the light on for five minutes", (input) => {
  const plc = new VirtualPcd(result.program);
  press(plc, input);
  plc.advance(299_800);
  expect(plc.read("Light")).toBe(true);
  plc.advance(300);
  expect(plc.read("Light")).toBe(false);
});

test("a second press starts the five minutes again", () => {
  const plc = new VirtualPcd(result.program);
  press(plc, "I 0");
  plc.advance(240_000);
  press(plc, "I 3");
  plc.advance(299_800);
  expect(plc.read("Light")).toBe(true);
});

test("the demo sees the light over S-Bus", async () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  await import("./demo.ts");
  const lights = log.mock.calls.flatMap(([line]) => /light (\w+)/.exec(line)?.[1] ?? []);
  expect(lights).toEqual(["off", "on", "on", "off"]);
});
