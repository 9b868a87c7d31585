import { VirtualPcd } from "@pcd-sdk/vm";
import { describe, expect, it } from "vitest";
import { cob, START_TIME, start, thrown, xob } from "./support.ts";

const NAME = `TEXT 1 "Plant"`;
const create = (removal = 3, flags = "F 101", history = 5) =>
  `CSF 10, 8, TEXT 1, K ${removal}, K 0, K 1, K 10, K 0, K ${history}, K 0, K 0, K 0, ${flags}, -1, -1, K 0, K 0, R 0`;
/** F 1 to F 4 clear alarm R 2, clear all, acknowledge alarm R 2, and acknowledge all. */
const COMMANDS = ["4, R 0, R 2", "5, R 0", "6, R 0, R 2", "7, R 0"]
  .map((call, n) => `STH F ${n + 1} | RES F ${n + 1} | JR L no${n} | CSF 10, ${call}, R 1 | no${n}: NOP`)
  .join(" | ");

/** Alarm n has the flag 100 + n. R 1 is the firmware's answer. */
function open(creation = create()) {
  const plc = start(xob(16, creation) + cob(`CSF 10, 1, R 0, R 1 | ${COMMANDS}`), { cycleMs: 1000 }, NAME);
  const step = (values: Record<string, number | boolean> = {}) => {
    for (const [address, value] of Object.entries(values)) plc.write(address, value);
    plc.scan();
    return plc.read("R 1");
  };
  const shown = () =>
    plc.alarmLists[0].alarms.map(({ number, active, acknowledged }) => [number, +active, +acknowledged]);
  step();
  return { plc, step, shown, list: plc.alarmLists[0] };
}

describe("an alarm list", () => {
  it("keeps an alarm until it is both gone and acknowledged", () => {
    const { plc, step, shown, list } = open();
    expect([list.name, step({ "F 110": true, "F 101": true, "F 111": true })]).toEqual(["Plant", 2]);
    list.acknowledge(1);
    expect(step({ "F 110": false })).toBe(2);
    expect(shown()).toEqual([
      [1, 1, 1],
      [10, 0, 0],
    ]);
    expect(step({ "F 101": false })).toBe(1);
    list.acknowledge();
    expect([shown(), step(), plc.history]).toEqual([[], 0, []]);
  });

  it("counts an alarm that comes again, which needs a new acknowledgement", () => {
    const { step, list } = open(create(0));
    step({ "F 103": true, "F 4": true });
    step({ "F 103": false });
    step({ "F 103": true });
    expect(list.alarms).toEqual([
      { number: 3, active: true, acknowledged: false, count: 2, time: "2024-02-14T09:35:13" },
    ]);
  });

  it("keeps the latest events", () => {
    const { step, list } = open(create(3, "F 101", 3));
    step({ "F 102": true });
    step({ "F 3": true, "R 2": 2 });
    step({ "F 102": false });
    step({ "F 105": true });
    expect(list.history).toEqual([
      { number: 2, kind: "acknowledged", time: "2024-02-14T09:35:12" },
      { number: 2, kind: "gone", time: "2024-02-14T09:35:13" },
      { number: 5, kind: "raised", time: "2024-02-14T09:35:14" },
    ]);
  });

  it("is cleared by the program or the host, but for alarms that are still active", () => {
    const { step, shown, list } = open();
    step({ "F 101": true, "F 102": true, "F 103": true });
    expect(step({ "F 101": false, "F 102": false, "F 1": true, "R 2": 2 })).toBe(2);
    expect([step({ "F 2": true }), step(), shown()]).toEqual([0, 1, [[3, 1, 0]]]);
    step({ "F 103": false });
    list.clear(3);
    expect(step()).toBe(0);
  });

  it("outlasts a power cycle and a saved state, but not a download", () => {
    const { plc, step, shown, list } = open();
    step({ "F 104": true });
    step({ "F 104": false });
    plc.powerCycle();
    expect([step(), shown()]).toEqual([1, [[4, 0, 0]]]);
    const twin = new VirtualPcd(plc.program, { startTime: START_TIME });
    twin.restoreState(plc.saveState());
    expect(twin.alarmLists[0].history).toEqual(list.history);
    twin.alarmLists[0].acknowledge(4);
    expect([twin.alarmLists[0].alarms, shown()]).toEqual([[], [[4, 0, 0]]]);
    plc.load(plc.program);
    expect([plc.alarmLists, thrown(() => list.alarms).code]).toEqual([[], "vm/unknown-alarm-list"]);
  });

  it("is also made by the older function, and takes the name of a file of texts", () => {
    const older = "CSF 10, 0, TEXT 1, K 3, K 0, K 1, K 10, K 0, K 5, F 101, -1, -1, R 0";
    const { plc, step } = open(`${older} | LD R 3, 7 | CSF 10, 9, R 0, K 0, TEXT 1, R 3`);
    expect([step({ "F 101": true }), plc.read("R 3"), plc.history]).toEqual([1, 0, []]);
  });

  it("refuses a number or a handle that it does not have", () => {
    const { step, list } = open();
    expect([step({ "F 3": true, "R 2": 11 }), step({ "F 1": true, "R 2": 0 }), step({ "R 0": 2 })]).toEqual([
      -1, -1, -1,
    ]);
    expect(thrown(() => list.acknowledge(11)).code).toBe("core/invalid-argument");
  });

  it.each([
    [create(3, "R 101"), 0, "parameter 11 must be the first of 10 flags"],
    [create(3, "F 16380"), 0, "parameter 11 must be the first of 10 flags"],
    [create().replace("TEXT 1", "K 2"), 0, "Text 2, the name of the list, does not exist"],
    ["CSF 10, 8, TEXT 1, R 0", 0, "it takes 16 parameters, not 2"],
    [create().replace("-1", "F 200"), 1, "ignores the flags that acknowledge and clear"],
  ])("reports %s", (creation, lists, message) => {
    const { plc } = open(creation);
    expect(plc.alarmLists).toHaveLength(lists);
    expect(plc.history).toMatchObject([{ cause: "error-flag", message: expect.stringContaining(message) }]);
  });
});
