// Each start on I 2 gives three pulses of one second on O 33: the same chart with bodies in IL and in Fupla.
import { I, O } from "@pcd-sdk/core";
import { defineSymbol, fbox, not, type PageBuilder } from "@pcd-sdk/fupla";
import { type BodyInput, createGraftec, type GraftecDocument } from "@pcd-sdk/graftec";

const start = defineSymbol("Start", I(2));
const pulse = defineSymbol("Pulse", O(33));
const pulsesLeft = defineSymbol("PulsesLeft", "C");
const second = defineSymbol("Second", "T");

type Bodies = Record<"prepare" | "started" | "on" | "off" | "elapsed" | "count" | "more", BodyInput>;

function threePulses(fileName: string, bodies: Bodies): GraftecDocument {
  return createGraftec(fileName)
    .declare(start, pulse, pulsesLeft, second)
    .chart("ThreePulses", (chart) =>
      chart
        .initialStep("Idle", bodies.prepare, { comment: "Three pulses to go" })
        .transition("Started", bodies.started)
        .step("High", bodies.on)
        .transition("HighOver", bodies.elapsed, { comment: "1 s" })
        .step("Low", bodies.off)
        .transition("LowOver", bodies.elapsed, { comment: "1 s" })
        .step("Count", bodies.count)
        .jump("More", bodies.more, "High")
        .transition("Done")
        .goTo("Idle"),
    )
    .build();
}

export const withIl: GraftecDocument = threePulses("pulses.chart.json", {
  prepare: "LD PulsesLeft\n   3",
  started: "STH Start",
  on: "SET Pulse\nLD Second\n   10",
  off: "RES Pulse\nLD Second\n   10",
  elapsed: "STL Second",
  count: "DEC PulsesLeft",
  more: "STH PulsesLeft",
});

function startSecond(page: PageBuilder, level: boolean): void {
  page.write(pulse, level);
  page.add(fbox.loadTimer, { time: 10 }, { constants: { timer: second } });
}

const counter = { constants: { counter: pulsesLeft } };

export const withFupla: GraftecDocument = threePulses("pulses-fupla.chart.json", {
  prepare: (page) => page.add(fbox.loadCounter, { value: 3 }, counter),
  started: (page) => page.add(fbox.endTransition, { in: start }),
  on: (page) => startSecond(page, true),
  off: (page) => startSecond(page, false),
  elapsed: (page) =>
    page.add(fbox.endTransition, { in: page.add(fbox.timerElapsed, {}, { constants: { timer: second } }).out }),
  count: (page) => page.add(fbox.decrementCounter, {}, counter),
  more: (page) => page.add(fbox.endTransition, { in: not(page.add(fbox.counterIsZero, {}, counter).out) }),
});
