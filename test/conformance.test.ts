import { buildSources } from "@pcd-sdk/build";
import { renderDiagnostics } from "@pcd-sdk/core";
import { VirtualPcd } from "@pcd-sdk/vm";
import { describe, expect, it } from "vitest";
import { conformanceMissing, readConformanceCases } from "./support/conformance.ts";

function observe(plc: VirtualPcd, reference: string) {
  if (reference === "status") return plc.status;
  return Number(reference === "error-led" ? plc.errorLed : plc.read(reference));
}

const STEPS: Record<string, (plc: VirtualPcd, subject: string, value: string) => void> = {
  scan: (plc, count) => plc.scan(Number(count || 1)),
  wait: (plc, ms) => plc.advance(Number(ms)),
  "power-cycle": (plc) => plc.powerCycle(),
  set: (plc, reference, value) =>
    plc.write(reference, typeof plc.read(reference) === "boolean" ? value === "1" : Number(value)),
  pulse(plc, reference) {
    for (const level of [true, false]) {
      plc.write(reference, level);
      plc.scan();
    }
  },
  expect(plc, reference, value) {
    const seen = observe(plc, reference);
    const [low, high] = value.split("..").map(Number);
    if (high === undefined) return expect(String(seen), reference).toBe(value);
    expect(seen, reference).toBeGreaterThanOrEqual(low);
    expect(seen, reference).toBeLessThanOrEqual(high);
  },
};

describe.skipIf(conformanceMissing)("the conformance cases hold in both tiers, and end in the same state", () => {
  it.each(readConformanceCases().filter(({ steps }) => steps.length > 0))("$name", ({ files, steps }) => {
    const result = buildSources(files);
    if (!result.ok) throw new Error(renderDiagnostics(result.diagnostics));
    const [interpreted, compiled] = (["interpreter", "compiled"] as const).map((tier) => {
      const plc = new VirtualPcd(result.program, { cycleMs: 10, startTime: "2024-02-14T09:35:10", tier });
      for (const step of steps) {
        const [verb, ...rest] = step.split(" ");
        const [subject, value] = rest.join(" ").split(" = ");
        STEPS[verb](plc, subject, value);
      }
      return plc.saveState();
    });
    expect(compiled).toEqual(interpreted);
  });
});
