// Mail.state was written by the release that added version 2, and stands for what users have kept. Never write it anew.
import { readFileSync } from "node:fs";
import { readProgram } from "@pcd-sdk/isa";
import { VirtualPcd } from "@pcd-sdk/vm";
import { expect, test } from "vitest";

const sample = (name: string) => readFileSync(new URL(`fixtures/v2/${name}`, import.meta.url));

// In each cycle the program sends a numbered mail, with its error in R 0, and looks up a name into R 2.
test("a state with two mails, a failing mail server and a known name goes on from there", () => {
  const plc = new VirtualPcd(readProgram(sample("Mail.pcdimg")));
  plc.restoreState(sample("Mail.state"));
  plc.scan();
  expect(plc.ipServices.outbox.map(({ subject }) => subject)).toEqual(["Number 1", "Number 2"]);
  expect(plc.readRange("R 0", 3)).toEqual([5, 3, 0x7f000009]);
});
