import { listAlarms } from "../alarming/numbering.ts";
import { defineFBox } from "../define.ts";
import { copyBit, loadTimer, setBit, when } from "../snippets.ts";
import { alarmNumber } from "./alarms.ts";
import { inputAddress, isAlarm, normalLevel, readContact, SUPPLIES, storesAlarm } from "./contacts.ts";
import { ALARMS_25, BACNET, choice, DESCRIPTIONS, inSuite, TENTHS, variable } from "./suite.ts";

/** The five contacts in the order of their pins, with the names that page files give their variables. */
const CONTACTS = [
  { key: "ac230", normal: "NoNc230", stores: "Quit230", alarm: "Sm230AC", address: "DI230" },
  { key: "ac24", normal: "NoNc24AC", stores: "Quit24AC", alarm: "Sm24AC", address: "DI24AC" },
  { key: "dc24", normal: "NoNc24DC", stores: "Quit24DC", alarm: "Sm24DC", address: "DI24DC" },
  { key: "phases", normal: "NoNcPh", stores: "QuitPh", alarm: "SmPhasen", address: "DIPhasen" },
  { key: "main", normal: "NoNcStKr", stores: "QuitStKr", alarm: "SmSteuer", address: "DIStKr" },
] as const;

type Contact = (typeof CONTACTS)[number];

/** One entry for each contact, under the key that `keyOf` gives. */
function forContacts<Key extends string, const Value>(
  keyOf: (contact: Contact) => Key,
  valueOf: (contact: Contact) => Value,
): Record<Key, Value> {
  return Object.fromEntries(CONTACTS.map((contact) => [keyOf(contact), valueOf(contact)])) as Record<Key, Value>;
}

const COVERS = "1 counts its alarm as a loss of the three voltages too";

export const DDC_FUSES = {
  ddcFuses: defineFBox({
    ...ALARMS_25,
    macro: "_DDC_ALFUSE250",
    title: "Control voltages",
    face: "Ala Fuse",
    width: 10,
    cyclic: true,
    behaviour:
      "Five alarm contacts, each read as by `ddcAlarm`. One cycle after an alarm, its supply counts as missing for the boxes that refer to this one. All supplies do for `delay` after a start and after each alarm that goes. `alarm` is high while any supply counts as missing, and `starting` until the delay first ends.",
    inputs: { ac230: "230_B", ac24: "24~_B", dc24: "24=_B", phases: "Ph_B", main: "vltg._B" },
    outputs: {
      ...{ alarm: "GrpAla_B", starting: "StartUp_B" },
      ...{ ac230: "[230]_B", ac24: "[24~]_B", dc24: "[24=]_B", phases: "[Ph]_B", main: "[Spg]_B" },
    },
    statics: {
      ...forContacts(
        ({ normal }) => normal,
        () => "F",
      ),
      ...forContacts(
        ({ stores }) => stores,
        () => "F",
      ),
      ...forContacts(
        ({ alarm }) => alarm,
        () => "F",
      ),
      ...forContacts(
        ({ address }) => address,
        () => "R",
      ),
      ...{ PhTyp: "F", StKrTyp: "F", Delay: "R", sFlag: "7F", Present: "5F", Held: "5F", Starting: "F", Wait: "T" },
    },
    adjust: {
      number: alarmNumber(-1),
      bacnet: BACNET,
      delay: variable("Delay", 20, "In ticks", { ...TENTHS, min: 0, max: 6000 }),
      ...forContacts(
        ({ key }) => `${key}Address` as const,
        ({ address }) => inputAddress(address),
      ),
      ...forContacts(
        ({ key }) => `${key}Normal` as const,
        ({ normal }) => normalLevel(normal, 0),
      ),
      ...forContacts(
        ({ key }) => `${key}Stores` as const,
        ({ stores }) => storesAlarm(stores),
      ),
      phasesCover: variable("PhTyp", 1, COVERS, choice(0, 1)),
      mainCovers: variable("StKrTyp", 1, COVERS, choice(0, 1)),
    },
    ignoredAdjust: DESCRIPTIONS,
    generate({ inputs, outputs, statics, ...box }) {
      const { sFlag, Present, Held, Starting, Wait, Delay } = statics;
      const missing = (name: (typeof SUPPLIES)[number]): string => `${sFlag}+${SUPPLIES.indexOf(name)}`;
      const wait = () => loadTimer(box, Wait, Delay);
      const levels = box.flag(CONTACTS.length);
      const covered = [
        `ORH ${statics.SmPhasen}`,
        `ANH ${statics.PhTyp}`,
        `ORH ${statics.SmSteuer}`,
        `ANH ${statics.StKrTyp}`,
      ];
      const watch = (n: 0 | 1 | 2 | 3 | 4) => [
        when(box, [`STL ${statics[CONTACTS[n].alarm]}`, `DYN ${Present}+${n}`, `ANL ${Starting}`], wait()),
        [`STH ${statics[CONTACTS[n].alarm]}`, n < 3 && covered, `ORH ${Wait}`, `OUT ${missing(CONTACTS[n].key)}`],
      ];
      box.onStart([
        CONTACTS.map((_, n) => setBit(`${Held}+${n}`, false)),
        setBit(Starting, true),
        `LD ${Delay}, ${box.adjust.delay}`,
        `COPY ${Delay}, ${Wait}`,
      ]);
      return inSuite(
        box,
        ([3, 4, 0, 1, 2] as const).map(watch),
        CONTACTS.map(({ key }, n) => `${n ? "ORH" : "STH"} ${missing(key)}`),
        `OUT ${missing("any")}`,
        [`STL ${Wait}`, `RES ${Starting}`],
        CONTACTS.map(({ key, normal, stores, alarm, address }, n) => [
          readContact(box, inputs[key], statics[address], `${levels}+${n}`),
          when(box, `STL ${Starting}`, [
            isAlarm(`${levels}+${n}`, statics[normal], statics[stores], `${Held}+${n}`),
            `OUT ${Held}+${n}`,
            `OUT ${statics[alarm]}`,
          ]),
        ]),
        copyBit(missing("any"), outputs.alarm),
        copyBit(Starting, outputs.starting),
        CONTACTS.map(({ key }, n) => copyBit(`${levels}+${n}`, outputs[key])),
        listAlarms(
          box,
          box.adjust.number,
          CONTACTS.map(({ alarm }) => statics[alarm]),
        ),
      );
    },
  }),
};
