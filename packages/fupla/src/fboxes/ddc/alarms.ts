import { listAlarms } from "../alarming/numbering.ts";
import { defineFBox } from "../define.ts";
import type { FBoxAdjust } from "../definition.ts";
import { compare, copyBit, loadTimer, risingEdge, setBit, when } from "../snippets.ts";
import {
  FUSE_BOXES,
  inputAddress,
  isAlarm,
  normalLevel,
  readContact,
  readSupply,
  storesAlarm,
  supply,
} from "./contacts.ts";
import { ACKNOWLEDGE, ALARMS, ALARMS_25, BACNET, choice, DESCRIPTIONS, inSuite, TENTHS, variable } from "./suite.ts";

const DELAY = { ...TENTHS, min: 0, max: 36000 } as const;
const SUPPRESSED = { references: FUSE_BOXES, optionalReference: true, ignoredAdjust: DESCRIPTIONS, width: 10 } as const;

/** The parameter that places a box's alarms in the alarm list. Only boxes of the newer generation take -1. */
export function alarmNumber(first: 0 | -1, name = "AlmIndex"): FBoxAdjust {
  const automatic = first < 0 ? ", -1 for the next after the alarm header" : "";
  const summary = `The number of the first alarm in the alarm list; 0 for none${automatic}`;
  return { name, default: first, min: first, max: 4000, assumed: true, summary };
}

export const DDC_ALARMS = {
  ddcAlarm: defineFBox({
    ...ALARMS_25,
    ...SUPPRESSED,
    macro: "_DDC_AL1ALA250",
    title: "Alarm",
    face: "1 Alarm",
    behaviour:
      "`alarm` is high while the contact is not at its normal level. A stored alarm stays until an acknowledgement that comes after its cause has gone. A missing supply clears it. `contact` is the level that was read.",
    inputs: { in: "Inp_B" },
    outputs: { alarm: "Alarm_B", contact: "[Inp]_B" },
    statics: { NoNc: "F", QuitTyp: "F", SpgGrp: "R", Sm: "F", DI: "R", Held: "F" },
    adjust: {
      number: alarmNumber(-1),
      bacnet: BACNET,
      address: inputAddress("DI"),
      normal: normalLevel("NoNc", 0),
      stores: storesAlarm("QuitTyp"),
      supply: supply(1),
    },
    generate({ inputs, outputs, online, statics: { Sm, Held }, ...box }) {
      const [level, missing] = [box.flag(), box.flag()];
      return inSuite(
        box,
        readContact(box, inputs.in, online.address, level),
        readSupply(box, online.supply, missing),
        [isAlarm(level, online.normal, online.stores, Held), `OUT ${Held}`],
        [`STH ${missing}`, `RES ${Held}`],
        [copyBit(Held, Sm), `OUT ${outputs.alarm}`],
        copyBit(level, outputs.contact),
        listAlarms(box, box.adjust.number, [Sm]),
      );
    },
  }),
  ddcDelayedAlarm: defineFBox({
    ...ALARMS,
    ...SUPPRESSED,
    macro: "_DDC_ALGENERAL21",
    title: "Alarm or message with delays",
    face: "1 Ala/Msg",
    cyclic: true,
    behaviour:
      "The alarm comes `onDelay` after the contact leaves its normal level, and goes `offDelay` after it returns or the supply fails, unless it is stored. An acknowledgement ends it at once, except while its cause is present and has lasted `onDelay`. `contact` is the level that was read.",
    inputs: { in: "Inp_B" },
    outputs: { alarm: "Alarm_B", message: "Message_B", contact: "[Inp]_B" },
    statics: {
      ...{ NoNc: "F", QuitTyp: "F", Sm: "F", SpgGrp: "R", SmTyp: "R", AnVerz: "R", AbVerz: "R", DI: "R" },
      ...{ Faulty: "F", Healthy: "F", Delay: "T" },
    },
    adjust: {
      number: alarmNumber(0),
      bacnet: BACNET,
      address: inputAddress("DI"),
      normal: normalLevel("NoNc", 1),
      stores: storesAlarm("QuitTyp"),
      supply: supply(1),
      shownAt: variable("SmTyp", 3, "The outputs that show it: 1 none, 2 message, 3 alarm, 4 both", choice(1, 4)),
      onDelay: variable("AnVerz", 20, "In ticks", DELAY),
      offDelay: variable("AbVerz", 0, "In ticks", DELAY),
    },
    generate({ inputs, outputs, online, statics: { Sm, Faulty, Healthy, Delay }, ...box }) {
      const [level, missing, fault] = [box.flag(), box.flag(), box.flag()];
      const unless = (shownAt: number, output: string) => [
        when(box, compare(online.shownAt, "<>", "K 1"), compare(online.shownAt, "<>", `K ${shownAt}`)),
        `ANH ${Sm}`,
        `OUT ${output}`,
      ];
      box.onStart([setBit(Faulty, false), `OUT ${Healthy}`, `OUT ${Sm}`]);
      return inSuite(
        box,
        readContact(box, inputs.in, online.address, level),
        readSupply(box, online.supply, missing),
        [`STH ${level}`, `XOR ${online.normal}`, `OUT ${fault}`, `STH ${missing}`, `RES ${fault}`],
        when(box, risingEdge(fault, Faulty), loadTimer(box, Delay, online.onDelay)),
        when(
          box,
          `STL ${online.stores}`,
          when(box, [`STL ${fault}`, `DYN ${Healthy}`], loadTimer(box, Delay, online.offDelay)),
        ),
        [
          `STL ${fault}`,
          `ANL ${Delay}`,
          `ANL ${online.stores}`,
          `ORH ${ACKNOWLEDGE}`,
          `ANH ${online.stores}`,
          `ANL ${fault}`,
          `RES ${Sm}`,
        ],
        [`STH ${fault}`, `ANL ${Delay}`, `SET ${Sm}`],
        unless(2, outputs.alarm),
        unless(3, outputs.message),
        copyBit(level, outputs.contact),
        listAlarms(box, box.adjust.number, [Sm]),
      );
    },
  }),
  ddcAcknowledge: defineFBox({
    ...ALARMS,
    version: 105000,
    macro: "_DDC_ALGENERAL04",
    title: "Acknowledge button",
    face: "Ack",
    width: 5,
    behaviour:
      "Setting the variable `Reset` acknowledges the stored alarms of the boxes that run between this one and the library box. The variable clears itself.",
    statics: { Reset: "F" },
    generate: ({ statics: { Reset }, ...box }) => inSuite(box, `STH ${Reset}`, `SET ${ACKNOWLEDGE}`, `RES ${Reset}`),
  }),
};
