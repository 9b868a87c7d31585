import { defineFBox } from "../define.ts";
import type { FBoxAdjust, FBoxCode, FBoxContext } from "../definition.ts";
import { bound, compare, risingEdge, setBit, type Tools, when } from "../snippets.ts";
import { copyAlarms, LIST_BOXES, listSymbol, useList } from "./numbering.ts";

const LIBRARY = 10;
const FUNCTIONS = {
  create: 0,
  update: 1,
  clear: 4,
  clearAll: 5,
  acknowledge: 6,
  acknowledgeAll: 7,
  createWithEvents: 8,
  nameTextFile: 9,
};
const FLASH_CARD = 3;
/** In the place of the flags that acknowledge and clear single alarms. */
const NO_FLAGS = -1;

const ALARMING = { family: "Alarming", evidence: "compared" } as const;
const LIST = {
  ...ALARMING,
  version: 300000,
  width: 16,
  cyclic: true,
  inputs: {
    enable: "En_B",
    clear: "Clr_EB",
    acknowledge: "Ack_EB",
    clearNumber: "ClrNum_I",
    acknowledgeNumber: "AckNum_I",
  },
  outputs: { alarm: "Alarm_B", count: "Num_I" },
  statics: { ActClear: "F", ActAck: "F", State: "R", LstHdl: "R", Edges: "2F" },
} as const;

const SETTINGS = {
  size: { name: "ActNumb", default: 100, min: 10, max: 1000, summary: "The number of alarms" },
  removal: {
    name: "ActMode",
    default: 0,
    min: 0,
    max: 3,
    format: "%s",
    summary: "When an alarm leaves the list by itself. The firmware gets the number as it is",
  },
  historySize: { name: "HistNumb", default: 250, min: 0, max: 4200, summary: "The number of events kept" },
} satisfies Record<string, FBoxAdjust>;

interface List
  extends Tools,
    Pick<FBoxContext, "name" | "memory" | "text" | "quote" | "publish" | "onStart" | "perFile" | "reject"> {
  readonly inputs: Readonly<Record<keyof typeof LIST.inputs, string>>;
  readonly outputs: Readonly<Record<keyof typeof LIST.outputs, string>>;
  readonly statics: Readonly<Record<keyof typeof LIST.statics, string>>;
  readonly adjust: Readonly<Record<keyof typeof SETTINGS, number>>;
}

function call(name: keyof typeof FUNCTIONS, ...parameters: readonly (string | number)[]): FBoxCode {
  return `CSF ${[LIBRARY, FUNCTIONS[name], ...parameters].join(", ")}`;
}

/** Publishes the list's symbols. Returns the parameters of the firmware's function before its flags, and those. */
function declareList(box: List): { settings: string[]; flags: (string | number)[] } {
  const { size, historySize, removal } = box.adjust;
  if (!box.name) box.reject("an alarm list needs a name");
  const [flags, title] = [box.memory("F", size), box.text(box.quote(box.name ?? ""))];
  const items = { Handle: box.statics.LstHdl, MyName: title, MaxAlarms: size, MaxHistory: historySize };
  if (box.name) {
    box.publish(listSymbol(box, "Flags"), flags, size);
    for (const [item, value] of Object.entries({ ...items, FlagsAck: NO_FLAGS, FlagsDel: NO_FLAGS })) {
      box.publish(listSymbol(box, item), value);
    }
  }
  useList(box, box);
  const settings = [removal, 0, 1, size, 0, historySize].map((value) => `K ${value}`);
  return { settings: [title, ...settings], flags: [flags, NO_FLAGS, NO_FLAGS] };
}

function runList(box: List): FBoxCode {
  const { inputs, outputs } = box;
  const { ActClear, ActAck, State, LstHdl, Edges } = box.statics;
  const command = (action: "acknowledge" | "clear", button: string, edge: string): FBoxCode => {
    const number = inputs[`${action}Number`];
    const all = call(`${action}All`, LstHdl, State);
    const asked = when(box, compare(number, ">", "K 0"), call(action, LstHdl, number, State), all);
    box.onStart(setBit(edge, false));
    return when(box, `STH ${button}`, [`RES ${button}`, all], when(box, risingEdge(inputs[action], edge), asked));
  };
  const count = box.register();
  return [
    when(box, `STH ${inputs.enable}`, [
      call("update", LstHdl, State),
      command("acknowledge", ActAck, Edges),
      command("clear", ActClear, `${Edges}+1`),
    ]),
    [`COPY ${State}, ${count}`, bound(box, count, "<", "K 0")],
    [compare(count, ">", "K 0"), `OUT ${outputs.alarm}`, `COPY ${count}, ${outputs.count}`],
  ];
}

export const ALARM_LISTS = {
  alarmList: defineFBox({
    ...LIST,
    macro: "_SWA_ALARM1_SWEB_V30",
    title: "Alarm list",
    face: "Alarm SWeb",
    behaviour:
      "Creates the firmware's alarm list of the box's name at each start, with the flags `A.Alarm.<name>.Flags`, and updates it in each cycle while enabled. " +
      "A rising `acknowledge` or `clear` then acts on the alarm with that number, or on all if it is 0 or less; the variables `ActAck` and `ActClear` act on all. " +
      "`count` is the firmware's last answer, or 0 for an error, and `alarm` is high while it is above 0.",
    adjust: SETTINGS,
    generate(box) {
      const { settings, flags } = declareList(box);
      box.onStart(call("create", ...settings, ...flags, box.statics.LstHdl));
      return runList(box);
    },
  }),
  alarmList2: defineFBox({
    ...LIST,
    macro: "_SWA_ALARM2_SWEB_V30",
    title: "Alarm list with a file of texts",
    face: "Alarm2 SWeb",
    behaviour: "As `alarmList`. It can also tell the firmware where the texts of the alarms are.",
    statics: { ...LIST.statics, Diagn: "R" },
    adjust: {
      ...SETTINGS,
      textFile: {
        name: "FPath1",
        default: 0,
        min: 0,
        max: 7,
        format: "%s",
        established: [0, FLASH_CARD],
        summary: "3 names `SL0FLASH:/WEBPAGES/<name>.csv`. We read 0 as no file",
      },
    },
    // These belong to the event list. `EnEvtLst`, which switches that on, gives the warning.
    ignoredAdjust: ["EvtSize", /^ALog/],
    generate(box) {
      const { LstHdl, Diagn } = box.statics;
      const { settings, flags } = declareList(box);
      if (box.name) box.publish(listSymbol(box, "Diagnose"), Diagn);
      const path = box.adjust.textFile === FLASH_CARD && box.text(box.quote(`SL0FLASH:/WEBPAGES/${box.name}.csv`));
      box.onStart([
        call("createWithEvents", ...settings, "K 0", "K 0", "K 0", ...flags, "K 0", "K 0", LstHdl),
        path && call("nameTextFile", LstHdl, "K 0", path, Diagn),
      ]);
      return runList(box);
    },
  }),
  alarms: defineFBox({
    ...ALARMING,
    version: 104201,
    evidence: "interface",
    macro: "_SWA_ALARM20",
    title: "Alarms for a list",
    face: "Alarm 20",
    width: 14,
    stretch: { min: 1, max: 20 },
    references: LIST_BOXES,
    behaviour:
      "The inputs are the alarms from number `first` on in the list that the box refers to. That `first` counts from 1 is our reading; the rest was compared with PG5's build.",
    inputs: { alarm: "Alarm_NB" },
    constants: { first: { notation: "Idx_Ik", accepts: ["K"] } },
    generate({ inputs, constants: { first }, reference, ...box }) {
      if (reference && first.value !== undefined) return copyAlarms(box, reference, first.value, inputs.alarm);
      box.reject("the first alarm number must be a constant whose value is in this file");
      return [];
    },
  }),
};
