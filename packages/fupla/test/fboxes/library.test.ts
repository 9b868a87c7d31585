import { describe, expect, it } from "vitest";
import { FBOXES, fbox, findFBox } from "../../src/index.ts";
import { ALARMING } from "./behaviour/alarming.ts";
import { ANALOGUE } from "./behaviour/analogue.ts";
import { COMMUNICATION } from "./behaviour/communication.ts";
import { CONTROL } from "./behaviour/control.ts";
import { CONVERSION } from "./behaviour/conversion.ts";
import { DDC_ALARMS } from "./behaviour/ddc-alarms.ts";
import { DDC_VALUES } from "./behaviour/ddc-values.ts";
import { GRAFTEC } from "./behaviour/graftec.ts";
import { HEAVAC } from "./behaviour/heavac.ts";
import { HEAVAC_PLANT } from "./behaviour/heavac-plant.ts";
import { IP } from "./behaviour/ip.ts";
import { LOGIC } from "./behaviour/logic.ts";
import { MODBUS_CLIENT } from "./behaviour/modbus-client.ts";
import { MODBUS_SERVER } from "./behaviour/modbus-server.ts";
import { NUMBERS } from "./behaviour/numbers.ts";
import { SYSTEM } from "./behaviour/system.ts";
import { TIME } from "./behaviour/time.ts";
import { type Behaviours, openBench } from "./bench.ts";

const BEHAVIOURS: Behaviours = {
  ...LOGIC,
  ...TIME,
  ...GRAFTEC,
  ...NUMBERS,
  ...CONVERSION,
  ...SYSTEM,
  ...ANALOGUE,
  ...HEAVAC,
  ...HEAVAC_PLANT,
  ...CONTROL,
  ...COMMUNICATION,
  ...DDC_VALUES,
  ...DDC_ALARMS,
  ...ALARMING,
  ...MODBUS_CLIENT,
  ...MODBUS_SERVER,
  ...IP,
};

describe.each(Object.entries(fbox))("fbox.%s", (name, box) => {
  const tests = Object.entries(BEHAVIOURS[name] ?? {});
  if (tests.length === 0) it("has a behaviour test", () => expect.unreachable(`Add one for ${name} under behaviour/`));
  for (const [title, test] of tests) {
    it(title, async () => {
      expect.hasAssertions();
      await test((options) => openBench(box, options));
    });
  }
});

describe("the library", () => {
  it("has no test for a box that it lacks", () => {
    expect(Object.keys(BEHAVIOURS).filter((name) => !(name in fbox))).toEqual([]);
  });

  it("binds each macro name to one box, in any letter case", () => {
    for (const box of FBOXES) {
      for (const macro of [box.macro, ...(box.aliases ?? [])]) expect(findFBox(macro.toLowerCase())).toBe(box);
    }
    expect(findFBox("_NO_SUCH_BOX")).toBeUndefined();
  });

  it("keeps its own boxes apart from any name that PG5 may use", () => {
    expect(FBOXES.filter((box) => (box.evidence === "own") !== box.macro.startsWith("_SDK_"))).toEqual([]);
  });
});
