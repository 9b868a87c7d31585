import { listAlarms } from "../alarming/numbering.ts";
import { defineFBox } from "../define.ts";
import type { FBoxAdjust, FBoxCode } from "../definition.ts";
import { copyBit, loadTimer, setBit, when } from "../snippets.ts";
import { alarmNumber, inputAddress, isAlarm, normalLevel, readContact, SUPPLIES, storesAlarm } from "./contacts.ts";
import { BACNET, choice, DESCRIPTIONS, FAMILY, type Identity, inSuite, TENTHS, variable, variables } from "./suite.ts";

// Each contact, with its place among the pins and the names that page files give its variables.
const VOLTAGES = [
  { n: 0, key: "ac230", normal: "NoNc230", stores: "Quit230", alarm: "Sm230AC", address: "DI230" },
  { n: 1, key: "ac24", normal: "NoNc24AC", stores: "Quit24AC", alarm: "Sm24AC", address: "DI24AC" },
  { n: 2, key: "dc24", normal: "NoNc24DC", stores: "Quit24DC", alarm: "Sm24DC", address: "DI24DC" },
] as const;
const MAINS = [
  { n: 3, key: "phases", normal: "NoNcPh", stores: "QuitPh", alarm: "SmPhasen", address: "DIPhasen" },
  { n: 4, key: "main", normal: "NoNcStKr", stores: "QuitStKr", alarm: "SmSteuer", address: "DIStKr" },
] as const;
const CONTACTS = [...VOLTAGES, ...MAINS];

type Contact = (typeof CONTACTS)[number];

const CONTACT_ADJUST = Object.fromEntries(
  CONTACTS.flatMap(({ key, address, normal, stores }) => [
    [`${key}Address`, inputAddress(address)],
    [`${key}Normal`, normalLevel(normal, 0)],
    [`${key}Stores`, storesAlarm(stores)],
  ]),
) as Record<`${Contact["key"]}${"Address" | "Normal" | "Stores"}`, FBoxAdjust>;

const CONTACT_FLAGS = CONTACTS.flatMap(({ normal, stores, alarm }) => [normal, stores, alarm]);
const CONTACT_REGISTERS = CONTACTS.map(({ address }) => address);
const COVERS = "1 counts this alarm as a loss of the three voltages too";

const fuses = (identity: Identity, isNewer: boolean) =>
  defineFBox({
    ...identity,
    width: 10,
    cyclic: true,
    behaviour: isNewer
      ? "As `ddcFuses`, but a supply counts as missing one cycle later, and while `starting` the alarms stay as they were."
      : "Five alarm contacts, each read as by `ddcAlarm`. During an alarm, its supply counts as missing for the boxes that refer to this one. All do for `delay` after each alarm that goes, and `alarm` is high while any does. " +
        "For `delay` after a start, `starting` is high, all supplies count as missing and there are no alarms. A start forgets stored alarms.",
    inputs: { ac230: "230_B", ac24: "24~_B", dc24: "24=_B", phases: "Ph_B", main: "vltg._B" },
    outputs: {
      alarm: "GrpAla_B",
      starting: "StartUp_B",
      ac230: "[230]_B",
      ac24: "[24~]_B",
      dc24: "[24=]_B",
      phases: "[Ph]_B",
      main: "[Spg]_B",
    },
    statics: {
      ...variables("F", [...CONTACT_FLAGS, "PhTyp", "StKrTyp", "Starting"]),
      ...variables("R", [...CONTACT_REGISTERS, "Delay"]),
      sFlag: "7F",
      Present: "5F",
      Held: "5F",
      Wait: "T",
    },
    adjust: {
      number: alarmNumber(isNewer ? -1 : 0),
      bacnet: BACNET,
      delay: variable("Delay", 20, "In ticks. Each start loads the page's value", { ...TENTHS, min: 0, max: 6000 }),
      ...CONTACT_ADJUST,
      phasesCover: variable("PhTyp", 1, COVERS, choice(0, 1)),
      mainCovers: variable("StKrTyp", 1, COVERS, choice(0, 1)),
    },
    ignoredAdjust: DESCRIPTIONS,
    generate({ inputs, outputs, statics, ...box }) {
      const { sFlag, Present, Held, Starting, Wait, Delay, PhTyp, StKrTyp } = statics;
      const levels = box.flag(CONTACTS.length);
      const missing = (name: (typeof SUPPLIES)[number]): string => `${sFlag}+${SUPPLIES.indexOf(name)}`;
      const covered = [`ORH ${missing("phases")}`, `ANH ${PhTyp}`, `ORH ${missing("main")}`, `ANH ${StKrTyp}`];
      const watch = ({ n, key, alarm }: Contact, more: FBoxCode): FBoxCode => [
        when(box, [`STL ${statics[alarm]}`, `DYN ${Present}+${n}`, `ANL ${Starting}`], loadTimer(box, Wait, Delay)),
        [`STH ${statics[alarm]}`, more, `ORH ${Wait}`, `OUT ${missing(key)}`],
      ];
      const judge = ({ n, normal, stores, alarm }: Contact): FBoxCode => [
        isAlarm(`${levels}+${n}`, statics[normal], statics[stores], isNewer ? `${Held}+${n}` : statics[alarm]),
        [`OUT ${Held}+${n}`, `OUT ${statics[alarm]}`],
      ];
      const alarms = CONTACTS.map(({ alarm }) => statics[alarm]);
      box.onStart([
        CONTACTS.map(({ n }) => setBit(`${Held}+${n}`, false)),
        [setBit(Starting, true), `LD ${Delay}, ${box.adjust.delay}`, `COPY ${Delay}, ${Wait}`],
      ]);
      const findMissing = [
        MAINS.map((contact) => watch(contact, false)),
        VOLTAGES.map((contact) => watch(contact, covered)),
        [CONTACTS.map(({ n, key }) => `${n ? "ORH" : "STH"} ${missing(key)}`), `OUT ${missing("any")}`],
      ];
      const findAlarms = [
        [`STL ${Wait}`, `RES ${Starting}`],
        CONTACTS.map(({ n, key, address }) => readContact(box, inputs[key], statics[address], `${levels}+${n}`)),
        when(box, `STL ${Starting}`, CONTACTS.map(judge), !isNewer && alarms.map((alarm) => setBit(alarm, false))),
      ];
      return inSuite(
        box,
        isNewer ? [findMissing, findAlarms] : [findAlarms, findMissing],
        [copyBit(missing("any"), outputs.alarm), copyBit(Starting, outputs.starting)],
        CONTACTS.map(({ n, key }) => copyBit(`${levels}+${n}`, outputs[key])),
        listAlarms(box, box.adjust.number, alarms),
      );
    },
  });

export const DDC_FUSES = {
  ddcFuses: fuses({ ...FAMILY.alarms, macro: "_DDC_ALGENERAL20", title: "Control voltages", face: "Sm Spg" }, false),
  ddcFuses25: fuses(
    { ...FAMILY.alarms25, macro: "_DDC_ALFUSE250", title: "Control voltages (2.5)", face: "Ala Fuse" },
    true,
  ),
};
