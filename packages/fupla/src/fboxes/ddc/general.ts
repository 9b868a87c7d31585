import { LIST_BOXES, startNumbering } from "../alarming/numbering.ts";
import { defineFBox } from "../define.ts";
import type { FBoxAdjust, FBoxCode } from "../definition.ts";
import { compare, readClock, when } from "../snippets.ts";
import { BACNET, choice, FAMILY, inSuite, variable, variables } from "./suite.ts";

const mode = (name: string): FBoxAdjust => variable(name, 3, "1 off, 2 after a standstill, 3 weekly", choice(1, 3));
const hours = (name: string): FBoxAdjust =>
  variable(name, 24, "The standstill in hours. Only motor boxes use it", { min: 0, max: 2400 });
const weekday = (name: string): FBoxAdjust => variable(name, 7, "1 is Monday", choice(1, 7));
const time = (name: string): FBoxAdjust => variable(name, 1200, "As hhmm", { min: 0, max: 2359, format: "%1H" });

export const DDC_GENERAL = {
  ddcAntiBlocking: defineFBox({
    ...FAMILY.init,
    macro: "_DDC_INANTIBLCK21",
    title: "Anti-blocking run",
    face: "Init ABS",
    width: 9,
    behaviour:
      "For pumps and for valves: while enabled and in the weekly mode, the output is high during one minute of the week. The variables `UwpFrg` and `YFrg` are high while enabled and not off.",
    inputs: { pumps: "En2P_B", valves: "EnY_B" },
    outputs: { pumps: "2P_B", valves: "Y_B" },
    statics: {
      ...variables("F", ["UwpFrg", "UwpWoImp", "YFrg", "YWoImp"]),
      ...variables("R", ["UwpVorw", "UwpStill", "UwpWoTag", "UwpUhr", "YVorw", "YStill", "YWoTag", "YUhr"]),
    },
    adjust: {
      bacnet: BACNET,
      pumpMode: mode("UwpVorw"),
      pumpHours: hours("UwpStill"),
      pumpDay: weekday("UwpWoTag"),
      pumpTime: time("UwpUhr"),
      valveMode: mode("YVorw"),
      valveHours: hours("YStill"),
      valveDay: weekday("YWoTag"),
      valveTime: time("YUhr"),
    },
    generate({ inputs, outputs, statics, ...box }) {
      const clock = readClock(box);
      const and = (test: FBoxCode): FBoxCode => when(box, false, test);
      const run = (pin: "pumps" | "valves", group: "Uwp" | "Y"): FBoxCode => [
        [compare(statics[`${group}Vorw`], "<>", "K 1"), `ANH ${inputs[pin]}`, `OUT ${statics[`${group}Frg`]}`],
        and(compare(statics[`${group}Vorw`], "<>", "K 2")),
        and(compare(statics[`${group}WoTag`], "=", clock.weekday)),
        and(compare(statics[`${group}Uhr`], "=", clock.time)),
        [`OUT ${statics[`${group}WoImp`]}`, `OUT ${outputs[pin]}`],
      ];
      const toMinutes = `DIV ${clock.time}, K 100, ${clock.time}, ${clock.date}`;
      return inSuite(box, clock.code, toMinutes, run("pumps", "Uwp"), run("valves", "Y"));
    },
  }),
  ddcAlarmHeader: defineFBox({
    ...FAMILY.init25,
    version: 205000,
    macro: "_DDC_INALMHDR250",
    title: "Alarm header",
    face: "Alarm Hdr",
    width: 12,
    references: LIST_BOXES,
    behaviour:
      "Has no code. The boxes that run after it in the file put their alarms into the list that it refers to, numbered from `first`.",
    adjust: {
      first: { name: "BaseIdx", default: -1, min: -1, max: 1000, summary: "The next number; -1 leaves it as it is" },
    },
    ignoredAdjust: ["Descript"],
    generate: (box) => startNumbering(box, box.adjust.first),
  }),
  ddcPlantCode: defineFBox({
    ...FAMILY.init25,
    macro: "_DDC_INAKS250",
    title: "Plant coding system",
    face: "PCS def.",
    width: 12,
    behaviour: "Has no code. PG5 uses its texts to name alarms and BACnet objects in files beside the program.",
    ignoredAdjust: ["Function", /^Level\d+$/],
    generate: () => [],
  }),
};
