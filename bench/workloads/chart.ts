import { createGraftec, writeGraftec } from "@pcd-sdk/graftec";

/** One chart that is a ring of steps. */
export function generateChart(steps: number): string {
  const file = createGraftec("ring.chart.json").chart("Ring", (chart) => {
    let end = chart.initialStep("Step0", "INC R 0").transition("Done0", "STH F 0");
    for (let n = 1; n < steps; n++) end = end.step(`Step${n}`, `INC R ${n}`).transition(`Done${n}`, `STH F ${n}`);
    return end.goTo("Step0");
  });
  return writeGraftec(file.build());
}
