import { defineFBox } from "../define.ts";
import type { FBoxCode } from "../definition.ts";
import { bound, compare, risingEdge, setBit, when } from "../snippets.ts";
import { listSymbol, useList } from "./numbering.ts";

const LIBRARY = 10;
const FUNCTIONS = { update: 1, clear: 4, clearAll: 5, acknowledge: 6, acknowledgeAll: 7, create: 8, configure: 9 };
const FLASH_CARD = 3;

function call(name: keyof typeof FUNCTIONS, ...parameters: readonly string[]): FBoxCode {
  return `CSF ${[LIBRARY, FUNCTIONS[name], ...parameters].join(", ")}`;
}

export const ALARM_LISTS = {
  alarmList: defineFBox({
    family: "Alarming",
    version: 300000,
    evidence: "compared",
    macro: "_SWA_ALARM2_SWEB_V30",
    title: "Alarm list",
    face: "Alarm2 SWeb",
    width: 16,
    cyclic: true,
    behaviour:
      "Creates the firmware's alarm list of the box's name at each start, with the flags `A.Alarm.<name>.Flags`, and updates it in each cycle while enabled. A rising `acknowledge` or `clear` acts on the alarm with that number, or on all if it is 0 or less; the variables `ActAck` and `ActClear` act on all. `count` is the firmware's last answer, or 0 for an error, and `alarm` is high while it is above 0.",
    inputs: {
      ...{ enable: "En_B", clear: "Clr_EB", acknowledge: "Ack_EB" },
      ...{ clearNumber: "ClrNum_I", acknowledgeNumber: "AckNum_I" },
    },
    outputs: { alarm: "Alarm_B", count: "Num_I" },
    statics: { ActClear: "F", ActAck: "F", State: "R", LstHdl: "R", Diagn: "R", Edges: "2F" },
    adjust: {
      size: { name: "ActNumb", default: 100, min: 10, max: 1000, summary: "The number of alarms" },
      removal: {
        ...{ name: "ActMode", default: 0, min: 0, max: 3, format: "%s" },
        summary: "When an alarm leaves the list by itself. The firmware gets the number as it is",
      },
      historySize: { name: "HistNumb", default: 250, min: 0, max: 4200, summary: "The number of events kept" },
      textFile: {
        ...{ name: "FPath1", default: 0, min: 0, max: 7, format: "%s", established: [0, FLASH_CARD] },
        summary: "3 tells the firmware that the alarms' texts are on the flash card in slot 0; 0 names no file",
      },
    },
    // These belong to the event list, which `EnEvtLst` switches on with a warning.
    ignoredAdjust: ["EvtSize", /^ALog/],
    generate({ inputs, outputs, statics: { ActClear, ActAck, State, LstHdl, Diagn, Edges }, ...box }) {
      const { name, adjust } = box;
      if (!name) {
        box.reject("an alarm list needs a name");
        return [];
      }
      const [flags, title] = [box.memory("F", adjust.size), box.text(box.quote(name))];
      box.publish(listSymbol(box, "Flags"), flags, adjust.size);
      const items = { Handle: LstHdl, Diagnose: Diagn, MyName: title, FlagsAck: -1, FlagsDel: -1 };
      const sizes = { MaxAlarms: adjust.size, MaxHistory: adjust.historySize };
      for (const [item, value] of Object.entries({ ...items, ...sizes })) box.publish(listSymbol(box, item), value);
      useList(box, box);

      const settings = [adjust.removal, 0, 1, adjust.size, 0, adjust.historySize, 0, 0, 0].map((value) => `K ${value}`);
      const path = adjust.textFile === FLASH_CARD && box.text(box.quote(`SL0FLASH:/WEBPAGES/${name}.csv`));
      box.onStart([
        call("create", title, ...settings, flags, "-1", "-1", "K 0", "K 0", LstHdl),
        path && call("configure", LstHdl, "K 0", path, Diagn),
        [setBit(Edges, false), `OUT ${Edges}+1`],
      ]);
      const command = (action: "acknowledge" | "clear", button: string, edge: string): FBoxCode => {
        const number = inputs[`${action}Number`];
        const all = call(`${action}All`, LstHdl, State);
        const asked = when(box, compare(number, ">", "K 0"), call(action, LstHdl, number, State), all);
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
    },
  }),
};
