// A batch mixer: two tanks dose at the same time, the batch is stirred, and a test decides where it goes.
import { I, O } from "@pcd-sdk/core";
import { defineSymbol } from "@pcd-sdk/fupla";
import {
  type AfterStep,
  type AfterTransition,
  type ChartTemplate,
  createGraftec,
  type GraftecDocument,
} from "@pcd-sdk/graftec";

const dosing: ChartTemplate<AfterTransition, AfterStep> = {
  symbols: [defineSymbol("Valve", O(32)), defineSymbol("Dosed", I(8))],
  draw: (from) =>
    from
      .step("Open", "SET Valve", { comment: "Ingredient #" })
      .transition("Enough", "STH Dosed")
      .step("Shut", "RES Valve"),
};

const tank = (firstIndex: number) => (from: AfterTransition) =>
  from.template(dosing, { firstIndex, prefix: "Tank#", addressStep: { I: 1, O: 1 } });

export const mixer: GraftecDocument = createGraftec("mixer.chart.json")
  .declare(
    defineSymbol("Start", I(0)),
    defineSymbol("Passed", I(1)),
    defineSymbol("Failed", I(2)),
    defineSymbol("Empty", I(3)),
    defineSymbol("Stirrer", O(40)),
    defineSymbol("ToBottling", O(41)),
    defineSymbol("ToWaste", O(42)),
    defineSymbol("StirTime", "T"),
  )
  .chart("Mixer", (chart) =>
    chart
      .initialStep("Idle", "RES ToBottling\nRES ToWaste")
      .transition("Started", "STH Start")
      .page("Dosing", (from) => from.simultaneous(tank(1), tank(2)))
      .transition("BothDosed")
      .step("Stir", "SET Stirrer\nLD StirTime\n   T#30S")
      .transition("Stirred", "STL StirTime", { comment: "30 s" })
      .step("Test", "RES Stirrer")
      .alternative(
        (from) => from.transition("Bad", "STH Failed").step("Dump", "SET ToWaste").transition("Dumped", "STH Empty"),
        (from) =>
          from.transition("Good", "STH Passed").step("Drain", "SET ToBottling").transition("Drained", "STH Empty"),
      )
      .goTo("Idle"),
  )
  .build();
