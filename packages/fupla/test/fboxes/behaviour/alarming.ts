import { F } from "@pcd-sdk/core";
import { expect } from "vitest";
import { type FBoxDefinition, fbox, type PageBuilder } from "../../../src/index.ts";
import { findings, onePage } from "../../compiler/edit.ts";
import { runPages } from "../../support/run-pages.ts";
import type { Behaviour, Behaviours } from "../bench.ts";
import { drawPlant, openPlant } from "../plant.ts";

const SETTINGS = { size: 600, removal: 3 };

/** Replaces the firmware by a log of calls with their values. Each is answered with `answer`. */
function logCalls(box: FBoxDefinition, adjust: object) {
  const plant = openPlant({ Hall: [box, { adjust }] }, { alarm: "Hall.out.alarm", count: "Hall.out.count" });
  const firmware = { answer: 7, calls: [] as string[] };
  for (const number of [0, 1, 4, 5, 6, 7, 8, 9]) {
    plant.plc.registerSystemFunction(10, number, (call) => {
      const shown = call.parameters.slice(0, -1).map(({ type, value }, n) => {
        if (type === "DB") return plant.plc.readText(value);
        return type === "F" ? "flags" : call.read(n);
      });
      firmware.calls.push(`${number}(${shown.join(" ")})`);
      call.write(shown.length, firmware.answer);
    });
  }
  const cycle = (values: Record<string, number> = {}) => {
    plant.set(Object.fromEntries(Object.entries(values).map(([key, value]) => [`Hall.${key}`, value])), 1);
    return firmware.calls.splice(0).join(" ");
  };
  return { plant, firmware, cycle };
}

// The expected calls are those of PG5's build.
const listBox = (box: FBoxDefinition, adjust: object, atStart: string): Record<string, Behaviour> => ({
  "creates its list at each start": () => {
    const { plant, cycle } = logCalls(box, adjust);
    expect([cycle(), cycle()]).toEqual([atStart, ""]);
    plant.powerCycle();
    expect(cycle()).toBe(atStart);
  },
  "updates, acknowledges and clears while enabled": () => {
    const { cycle } = logCalls(box, adjust);
    cycle({ ActAck: 1 });
    expect([
      cycle({ "in.enable": 1 }),
      cycle({ "in.acknowledge": 1, "in.acknowledgeNumber": 3, "in.clear": 1, "in.clearNumber": -1 }),
      cycle({ "in.acknowledge": 0, "in.clear": 0 }),
      cycle({ "in.clear": 1, "in.clearNumber": 4, ActClear: 1 }),
      cycle(),
    ]).toEqual(["1(7) 7(7)", "1(7) 6(7 3) 5(7)", "1(7)", "1(7) 5(7)", "1(7) 4(7 4)"]);
  },
  "shows the firmware's answer, but not an error": () => {
    const { plant, firmware } = logCalls(box, adjust);
    plant.sees({ "Hall.in.enable": 1 }, 1, "1: alarm=1 count=7");
    firmware.answer = -5;
    plant.sees({ "Hall.in.enable": 0 }, 1).sees({ "Hall.in.enable": 1 }, 1, "1: alarm=0 count=0");
  },
  "needs a name": () => {
    const document = drawPlant({ Hall: [box, { name: undefined }] });
    expect(findings(document)).toMatchObject([{ code: "fupla/fbox-rejected", origin: { page: 1, box: 1 } }]);
  },
});

function listWithAlarms(first: number) {
  return onePage((page: PageBuilder) => {
    page.add(fbox.alarms, { alarm: [F(1), F(2), F(3)] }, { constants: { first } });
    const inputs = { enable: true, clear: false, acknowledge: false, clearNumber: 0, acknowledgeNumber: 0 };
    page.add(fbox.alarmList, inputs, { name: "Hall", adjust: { size: 10 } });
  });
}

const alarm25 = (adjust = {}) => [fbox.ddcAlarm25, { adjust: { supply: 0, ...adjust } }] as const;

export const ALARMING: Behaviours = {
  alarmList: listBox(fbox.alarmList, SETTINGS, "0(Hall 3 0 1 600 0 250 flags -1 -1)"),
  alarmList2: listBox(
    fbox.alarmList2,
    { ...SETTINGS, textFile: 3 },
    "8(Hall 3 0 1 600 0 250 0 0 0 flags -1 -1 0 0) 9(7 0 SL0FLASH:/WEBPAGES/Hall.csv)",
  ),
  alarms: {
    "reach the list from the first number on": () => {
      const { plc } = runPages(listWithAlarms(8));
      plc.writeRange("F 1", [true, false, true]);
      plc.scan(2);
      expect(plc.alarmLists[0].alarms.map(({ number }) => number)).toEqual([8, 10]);
      expect(plc.read("A.Alarm.Hall.Flags[7]")).toBe(true);
    },
    "must lie within the list": () => {
      const rejected = (text: string) => [
        { code: "fupla/fbox-rejected", message: expect.stringContaining(text), origin: { box: 1 } },
      ];
      expect(findings(listWithAlarms(9))).toMatchObject(rejected("has numbers 1 to 10, not 11"));
      expect(findings(listWithAlarms(0))).toMatchObject(rejected("has numbers 1 to 10, not 0"));
    },
  },
  ddcAlarmHeader: {
    "numbers the alarms of the boxes after it": () => {
      const { plc, set } = openPlant(
        {
          Hall: [fbox.alarmList2],
          Early: alarm25(),
          Header: [fbox.ddcAlarmHeader, { adjust: { first: 1 } }],
          Fuse: [fbox.ddcFuses25, { adjust: { delay: 0 } }],
          Unlisted: alarm25({ number: 0 }),
          Fixed: alarm25({ number: 50 }),
          Next: alarm25(),
        },
        {},
      );
      const raised = ["Early.in.in", "Fuse.in.ac24", "Unlisted.in.in", "Fixed.in.in", "Next.in.in", "Hall.in.enable"];
      set(Object.fromEntries(raised.map((pin) => [pin, 1])), 3);
      expect(plc.alarmLists[0].alarms.map(({ number }) => number)).toEqual([2, 6, 50]);
      expect(plc.read("Hall.out.count")).toBe(3);
    },
    "is not needed for a fixed number, but a list is": () => {
      expect(findings(drawPlant({ Door: alarm25({ number: 5 }) }))).toMatchObject([
        {
          code: "fupla/fbox-rejected",
          message: expect.stringContaining("needs an alarm list"),
          origin: { page: 1, box: 1 },
        },
      ]);
    },
  },
};
