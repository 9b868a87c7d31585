import { listAlarms } from "../alarming/numbering.ts";
import { defineFBox } from "../define.ts";
import type { FBoxCode } from "../definition.ts";
import { compare, copyBit, loadTimer, risingEdge, setBit, when } from "../snippets.ts";
import {
  alarmNumber,
  inputAddress,
  isAlarm,
  normalLevel,
  readContact,
  readSupply,
  SUPPLIED,
  storesAlarm,
  supply,
} from "./contacts.ts";
import {
  ACKNOWLEDGE,
  BACNET,
  choice,
  DESCRIPTIONS,
  FAMILY,
  type Identity,
  inSuite,
  TENTHS,
  variable,
  variables,
} from "./suite.ts";

const CONTACT = { ...SUPPLIED, ignoredAdjust: DESCRIPTIONS, width: 10, inputs: { in: "Inp_B" } } as const;
const CONTACT_STATICS = { ...variables("F", ["NoNc", "QuitTyp", "Sm", "Held"]), ...variables("R", ["SpgGrp", "DI"]) };
const DELAY = { ...TENTHS, min: 0, max: 36000 } as const;
const SHOWN_AT = { none: 1, message: 2, alarm: 3 } as const;
const OLD = { ...FAMILY.alarms, version: 105000 } as const;

const contactAdjust = (isNewer: boolean, normal: number) => ({
  number: alarmNumber(isNewer ? -1 : 0),
  bacnet: BACNET,
  address: inputAddress("DI"),
  normal: normalLevel("NoNc", normal),
  stores: storesAlarm("QuitTyp"),
  supply: supply(1),
});

const plainAlarm = (identity: Identity, isNewer: boolean) =>
  defineFBox({
    ...identity,
    ...CONTACT,
    behaviour: isNewer
      ? "As `ddcAlarm`, but a start by itself does not end a stored alarm, and writing `Sm` has no effect."
      : "`alarm` is high while the contact is not at its normal level. A stored alarm stays until a start, or an acknowledgement that comes after its cause has gone. A missing supply ends it. The variable `Sm` holds it, and `contact` is the level that was read.",
    outputs: { alarm: "Alarm_B", contact: "[Inp]_B" },
    statics: CONTACT_STATICS,
    adjust: contactAdjust(isNewer, 0),
    generate({ inputs, outputs, online, statics: { Sm, Held }, ...box }) {
      const [level, missing] = [box.flag(), box.flag()];
      const state = isNewer ? Held : Sm;
      if (!isNewer) box.onStart(setBit(Sm, false));
      return inSuite(
        box,
        readContact(box, inputs.in, online.address, level),
        readSupply(box, online.supply, missing),
        [isAlarm(level, online.normal, online.stores, state), `OUT ${state}`, `STH ${missing}`, `RES ${state}`],
        [copyBit(state, Sm), `OUT ${outputs.alarm}`],
        copyBit(level, outputs.contact),
        listAlarms(box, box.adjust.number, [Sm]),
      );
    },
  });

const delayedAlarm = (identity: Identity, isNewer: boolean) =>
  defineFBox({
    ...identity,
    ...CONTACT,
    cyclic: true,
    behaviour: isNewer
      ? "As `ddcDelayedAlarm`, but a start does not end the alarm, and writing `Sm` has no effect."
      : "The alarm comes `onDelay` after the contact leaves its normal level, and goes `offDelay` after it returns or the supply fails. A stored alarm stays instead until an acknowledgement that comes after that. A start ends it. The variable `Sm` holds it, and `contact` is the level that was read.",
    outputs: { alarm: "Alarm_B", message: "Message_B", contact: "[Inp]_B" },
    statics: { ...CONTACT_STATICS, SmTyp: "R", AnVerz: "R", AbVerz: "R", Faulty: "F", Healthy: "F", Delay: "T" },
    adjust: {
      ...contactAdjust(isNewer, 1),
      shownAt: variable("SmTyp", 3, "The outputs that show it: 1 none, 2 message, 3 alarm, 4 both", choice(1, 4)),
      onDelay: variable("AnVerz", 20, "In ticks", DELAY),
      offDelay: variable("AbVerz", 0, "In ticks", DELAY),
    },
    generate({ inputs, outputs, online, statics: { Sm, Held, Faulty, Healthy, Delay }, ...box }) {
      const [level, missing, fault] = [box.flag(), box.flag(), box.flag()];
      const state = isNewer ? Held : Sm;
      const show = (output: string, other: number): FBoxCode => [
        when(box, compare(online.shownAt, "<>", `K ${SHOWN_AT.none}`), compare(online.shownAt, "<>", `K ${other}`)),
        [`ANH ${Sm}`, `OUT ${output}`],
      ];
      const fading = [
        when(box, [`STL ${fault}`, `DYN ${Healthy}`], loadTimer(box, Delay, online.offDelay)),
        `STL ${Delay}`,
      ];
      box.onStart([setBit(Faulty, false), `OUT ${Healthy}`, !isNewer && `OUT ${Sm}`]);
      return inSuite(
        box,
        readContact(box, inputs.in, online.address, level),
        readSupply(box, online.supply, missing),
        [`STH ${level}`, `XOR ${online.normal}`, `OUT ${fault}`, `STH ${missing}`, `RES ${fault}`],
        when(box, risingEdge(fault, Faulty), loadTimer(box, Delay, online.onDelay)),
        [when(box, `STH ${online.stores}`, `STH ${ACKNOWLEDGE}`, fading), `ANL ${fault}`, `RES ${state}`],
        [`STH ${fault}`, `ANL ${Delay}`, `SET ${state}`, isNewer && copyBit(Held, Sm)],
        show(outputs.alarm, SHOWN_AT.message),
        show(outputs.message, SHOWN_AT.alarm),
        copyBit(level, outputs.contact),
        listAlarms(box, box.adjust.number, [Sm]),
      );
    },
  });

export const DDC_ALARMS = {
  ddcAlarm: plainAlarm({ ...FAMILY.alarms, macro: "_DDC_ALGENERAL22", title: "Alarm", face: "Sm 1" }, false),
  ddcAlarm25: plainAlarm({ ...FAMILY.alarms25, macro: "_DDC_AL1ALA250", title: "Alarm (2.5)", face: "1 Alarm" }, true),
  ddcDelayedAlarm: delayedAlarm(
    { ...FAMILY.alarms, macro: "_DDC_ALGENERAL21", title: "Delayed alarm", face: "1 Ala/Msg" },
    false,
  ),
  ddcDelayedAlarm25: delayedAlarm(
    { ...FAMILY.alarms25, version: 205000, macro: "_DDC_AL1MSG250", title: "Delayed alarm (2.5)", face: "Sm Mld1" },
    true,
  ),
  ddcAcknowledge: defineFBox({
    ...OLD,
    macro: "_DDC_ALGENERAL04",
    title: "Acknowledge button",
    face: "Ack",
    width: 5,
    behaviour:
      "Setting the variable `Reset` acknowledges the stored alarms of the boxes that run between this one and the next run of `ddcLibrary`. The variable clears itself.",
    statics: { Reset: "F" },
    generate: ({ statics: { Reset }, ...box }) => inSuite(box, `STH ${Reset}`, `SET ${ACKNOWLEDGE}`, `RES ${Reset}`),
  }),
  ddcUse: defineFBox({
    ...OLD,
    macro: "_DDC_ALGENERAL05",
    title: "Use a signal",
    width: 4,
    behaviour: "The input while `used` is set, and low otherwise.",
    inputs: { in: "Us_B" },
    outputs: { out: "e_B" },
    statics: { Verwende: "F" },
    adjust: { used: variable("Verwende", 0, "1 passes the input on", choice(0, 1)) },
    generate: ({ inputs, outputs, online, ...box }) =>
      inSuite(box, `STH ${inputs.in}`, `ANH ${online.used}`, `OUT ${outputs.out}`),
  }),
};
