import { expect } from "vitest";
import { type FBoxDefinition, fbox } from "../../../src/index.ts";
import type { Behaviour, Behaviours } from "../bench.ts";
import { openPlant } from "../plant.ts";

// The expected values are those of PG5's build.

const ACKNOWLEDGE = "A.DDCSuite.Init.AckAlarm";

/** An alarm box behind a library box and a fuse box, in which `lost` stands for the 24 V DC contact. */
function openAlarm(box: FBoxDefinition, adjust: object, more = {}) {
  const boxes = {
    Lib: [fbox.ddcLibrary],
    Fuse: [fbox.ddcFuses, { adjust: { delay: 0 } }],
    Box: [box, { adjust: { normal: 0, supply: 4, ...adjust } }],
  } as const;
  const signals = { alarm: "Box.out.alarm", in: "Box.in.in", lost: "Fuse.in.dc24", ack: "Lib.in.acknowledge" };
  return openPlant(boxes, { ...signals, ...more }).set({}, 3);
}

const plainAlarm = (box: FBoxDefinition): Record<string, Behaviour> => ({
  "follows its contact while it has a supply": () => {
    openAlarm(box, {})
      .sees({ in: 1 }, 2, "1: alarm=1")
      .sees({ "Fuse.in.ac24": 1 }, 2)
      .sees({ lost: 1 }, 2, "1: alarm=0")
      .sees({ lost: 0 }, 2, "1: alarm=1")
      .sees({ "Box.NoNc": 1 }, 2, "1: alarm=0");
  },
  "stores an alarm until it is acknowledged after its cause has gone": () => {
    openAlarm(box, { stores: 1 })
      .sees({ in: 1 }, 2, "1: alarm=1")
      .sees({ ack: 1 }, 2)
      .sees({ in: 0, ack: 0 }, 2)
      .sees({ ack: 1 }, 2, "1: alarm=0");
  },
  "reads an input by its address in place of the pin": () => {
    openAlarm(box, { address: 3 }, { contact: "Box.out.contact" })
      .sees({ in: 1 }, 1)
      .sees({ "I 3": 1 }, 1, "1: alarm=1 contact=1");
  },
});

const delayedAlarm = (box: FBoxDefinition): Record<string, Behaviour> => ({
  "delays both ways, also for its supply": () => {
    openAlarm(box, { onDelay: 5, offDelay: 10 })
      .sees({ in: 1 }, 3)
      .sees({ in: 0 }, 15)
      .sees({ in: 1 }, 8, "6: alarm=1")
      .sees({ lost: 1 }, 15, "11: alarm=0")
      .sees({ lost: 0 }, 8, "6: alarm=1");
  },
  "ends a stored alarm at the acknowledgement, without a delay": () => {
    openAlarm(box, { stores: 1, onDelay: 0, offDelay: 10 })
      .sees({ in: 1 }, 2, "1: alarm=1")
      .sees({ ack: 1 }, 2)
      .sees({ in: 0, ack: 0 }, 2)
      .sees({ ack: 1 }, 2, "1: alarm=0");
  },
  "shows it at the chosen outputs": () => {
    openAlarm(box, { onDelay: 0, shownAt: 1 }, { message: "Box.out.message" })
      .sees({ in: 1 }, 1)
      .sees({ "Box.SmTyp": 2 }, 1, "1: message=1")
      .sees({ "Box.SmTyp": 3 }, 1, "1: alarm=1 message=0")
      .sees({ "Box.SmTyp": 4 }, 1, "1: message=1");
  },
});

function openFuses(box: FBoxDefinition, adjust = {}) {
  const signals = { group: "Box.out.alarm", starting: "Box.out.starting", alarm: "Box.Sm24AC", in: "Box.in.ac24" };
  return openPlant({ Box: [box, { adjust }] }, signals).sees({}, 30, "1: group=1 starting=1", "21: group=0 starting=0");
}

function openLibrary(signals: Record<string, string>, adjust = {}) {
  return openPlant({ Box: [fbox.ddcLibrary, { adjust }] }, signals);
}

export const DDC_ALARMS: Behaviours = {
  ddcAlarm: {
    ...plainAlarm(fbox.ddcAlarm),
    "stores the alarm in its variable": () =>
      void openAlarm(fbox.ddcAlarm, { stores: 1 }).sees({ "Box.Sm": 1 }, 2, "1: alarm=1"),
  },
  ddcAlarm25: {
    ...plainAlarm(fbox.ddcAlarm25),
    "only shows the alarm in its variable": () =>
      void openAlarm(fbox.ddcAlarm25, { stores: 1 }, { Sm: "Box.Sm" }).sees({ Sm: 1 }, 2, "1: Sm=0"),
  },
  ddcDelayedAlarm: {
    ...delayedAlarm(fbox.ddcDelayedAlarm),
    "starts its delay anew after a power cycle": () => {
      const plant = openAlarm(fbox.ddcDelayedAlarm, { onDelay: 5, supply: 0 }).set({ in: 1 }, 8);
      plant.powerCycle().sees({}, 8, "1: alarm=0", "6: alarm=1");
    },
  },
  ddcDelayedAlarm25: {
    ...delayedAlarm(fbox.ddcDelayedAlarm25),
    "keeps its alarm over a power cycle": () =>
      void openAlarm(fbox.ddcDelayedAlarm25, { onDelay: 5, supply: 0 }).set({ in: 1 }, 8).powerCycle().sees({}, 8),
  },
  ddcFuses: {
    "counts a supply as missing until the delay after its alarm": () => {
      openFuses(fbox.ddcFuses)
        .sees({ in: 1 }, 3, "1: group=1 alarm=1")
        .sees({ in: 0 }, 30, "1: alarm=0", "21: group=0");
    },
    "has no alarm while it starts": () => {
      const plant = openFuses(fbox.ddcFuses).set({ in: 1 }, 2).powerCycle();
      plant.sees({}, 30, "1: starting=1 alarm=0", "21: starting=0 alarm=1");
    },
    "lets the phases stand for the voltages if it is told so": () => {
      openAlarm(fbox.ddcAlarm, {})
        .set({ in: 1 }, 1)
        .sees({ "Fuse.in.phases": 1 }, 1, "1: alarm=0")
        .sees({ "Fuse.PhTyp": 0 }, 1, "1: alarm=1");
    },
  },
  ddcFuses25: {
    "counts a supply as missing one cycle later": () => {
      openFuses(fbox.ddcFuses25)
        .sees({ in: 1 }, 3, "1: alarm=1", "2: group=1")
        .sees({ in: 0 }, 30, "1: alarm=0", "22: group=0");
    },
    "stores an alarm until it is acknowledged": () => {
      openFuses(fbox.ddcFuses25, { ac24Stores: 1 })
        .set({ in: 1 }, 3)
        .sees({ in: 0 }, 30)
        .sees({ [ACKNOWLEDGE]: 1 }, 30, "1: alarm=0", "22: group=0");
    },
    "shows the old alarms while it starts, with the page's delay": () => {
      const plant = openFuses(fbox.ddcFuses25, { ac24Stores: 1 }).set({ in: 1 }, 3).set({ in: 0, "Box.Delay": 7 }, 3);
      plant.powerCycle().sees({}, 21, "1: starting=1", "21: starting=0 alarm=0");
    },
  },
  ddcAcknowledge: {
    "acknowledges for the boxes after it, until the library box runs": () => {
      const stored = [fbox.ddcAlarm, { adjust: { stores: 1, supply: 0 } }] as const;
      const boxes = { Lib: [fbox.ddcLibrary], Early: stored, Box: [fbox.ddcAcknowledge], Late: stored } as const;
      openPlant(boxes, { button: "Box.Reset", early: "Early.out.alarm", late: "Late.out.alarm" })
        .set({ "Early.in.in": 1, "Late.in.in": 1 }, 2)
        .sees({ "Early.in.in": 0, "Late.in.in": 0, button: 1 }, 3, "1: button=0 late=0");
    },
  },
  ddcLibrary: {
    "acknowledges at a start, at a rising pin or input, and for its variable": () => {
      const signals = { ack: ACKNOWLEDGE, held: "Box.out.acknowledged", output: "O 32", button: "Box.QuitSm" };
      const pulse = ["1: ack=1 held=1 output=1", "2: ack=0", "21: held=0 output=0"];
      openLibrary(signals, { inputAddress: 5, outputAddress: 32 })
        .sees({}, 30, ...pulse)
        .sees({ "Box.in.acknowledge": 1 }, 30, ...pulse)
        .sees({ "I 5": 1 }, 30, ...pulse)
        .sees({ button: 1 }, 1, "1: ack=1 held=1 output=1 button=0")
        .sees({ button: 1 }, 1, "1: ack=0 button=0");
    },
    "pulses each second, and when it clears the maintenance messages": () => {
      const signals = {
        cleared: "Box.out.maintenanceCleared",
        shared: "A.DDCSuite.Init.ClrMaint",
        pulse: "Box.out.pulse",
      };
      openLibrary(signals)
        .sees({}, 13, "1: pulse=1", "2: pulse=0", "11: pulse=1", "12: pulse=0")
        .sees({ "Box.in.clearMaintenance": 1 }, 3, "1: cleared=1 shared=1 pulse=1", "2: cleared=0 shared=0 pulse=0");
    },
    "publishes the outdoor temperature": () =>
      void openLibrary({ outdoor: "A.DDCSuite.Init.OutdoorTemp" }).sees({ "Box.in.outdoor": 55 }, 1, "1: outdoor=55"),
    "keeps a fault, and drops the watchdog, until the diagnosis is cleared": () => {
      const plant = openLibrary({ error: "Box.out.error", xob: "Box.DiagXob", watchdog: "O 255" });
      plant.sees({ "Box.in.watchdog": 1 }, 2, "1: watchdog=1").plc.hardware.triggerXob(13);
      plant.sees({}, 2, "1: error=1 xob=13 watchdog=0");
      expect(plant.plc.errorLed).toBe(false);
      plant.powerCycle().sees({}, 2).sees({ "Box.QuitDiag": 1 }, 2, "1: error=0 xob=0 watchdog=1");
    },
    "shows a low battery for 20 ticks": () => {
      const plant = openLibrary({ battery: "Box.out.battery" }).set({}, 2);
      plant.plc.hardware.triggerXob(2);
      plant.sees({}, 30, "1: battery=1", "21: battery=0");
    },
    "is the only reason for a box to write the watchdog output": () =>
      void openPlant({ Box: [fbox.ddcBinary] }, { watchdog: "O 255" }).sees({ watchdog: 1 }, 2),
  },
  ddcAntiBlocking: {
    "runs for one minute of the week, while enabled and in the weekly mode": () => {
      const boxes = { Box: [fbox.ddcAntiBlocking, { adjust: { pumpDay: 1, pumpTime: 900 } }] } as const;
      const signals = { pumps: "Box.out.pumps", valves: "Box.out.valves", allowed: "Box.UwpFrg" };
      const plant = openPlant(boxes, signals, "2024-02-12T08:59:59")
        .sees({ "Box.in.pumps": 1, "Box.in.valves": 1 }, 12, "1: allowed=1", "11: pumps=1")
        .sees({ "Box.UwpVorw": 2 }, 1, "1: pumps=0")
        .sees({ "Box.UwpVorw": 1 }, 1, "1: allowed=0")
        .sees({ "Box.UwpVorw": 3 }, 600, "1: pumps=1 allowed=1", "597: pumps=0");
      plant.plc.clock = "2024-02-18T12:00:30";
      plant.sees({}, 1, "1: valves=1").sees({ "Box.in.valves": 0 }, 1, "1: valves=0");
    },
  },
  ddcPlantCode: {
    "has no code": (open) => expect(open().compiled.il).not.toMatch(/\b(STH|COPY|LD)\b/),
  },
};
