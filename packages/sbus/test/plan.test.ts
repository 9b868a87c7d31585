import { tagWidth } from "@pcd-sdk/core";
import { encodeRequest } from "@pcd-sdk/sbus";
import fc from "fast-check";
import { expect, test } from "vitest";
import { planReads } from "../src/client/plan.ts";

const tag = fc.oneof(
  fc.record({ type: fc.constant("R"), address: fc.nat(90), format: fc.constantFrom("int32", "double") }),
  fc.record({ type: fc.constantFrom("F", "T"), address: fc.nat(400) }),
);
const holds = (span, { type, address, format }) =>
  span.type === type && address >= span.address && address + tagWidth({ format }) <= span.address + span.count;

/** Tries every full-size telegram that could hold the first value. */
function fewest(tags, maxWords) {
  const [first] = tags;
  if (!first) return 0;
  const count = first.type === "F" ? 128 : maxWords;
  const spans = tags.map(({ address }) => ({ type: first.type, address, count })).filter((span) => holds(span, first));
  return (
    1 +
    Math.min(
      ...spans.map((span) =>
        fewest(
          tags.filter((each) => !holds(span, each)),
          maxWords,
        ),
      ),
    )
  );
}

test("a plan has the fewest telegrams, and holds each value whole and once", () => {
  const property = fc.property(fc.array(tag, { maxLength: 9 }), fc.integer({ min: 2, max: 32 }), (tags, maxWords) => {
    const spans = planReads(tags, { maxWords, maxBits: 128, maxGap: 128, multiMedia: false }).flat();
    expect(spans).toHaveLength(fewest(tags, maxWords));
    expect(spans.flatMap((span) => span.items.map((item) => item.index)).sort()).toEqual([...tags.keys()]);
    for (const span of spans) {
      expect(span.count).toBeLessThanOrEqual(span.type === "F" ? 128 : maxWords);
      expect(span.items.every((item) => holds(span, item.tag))).toBe(true);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

test("multi-media never takes more telegrams, and each fits a serial or FDL frame", () => {
  const property = fc.property(fc.array(tag, { maxLength: 300, size: "max" }), (tags) => {
    const limits = { maxWords: 32, maxBits: 128, maxGap: 128 };
    const batches = planReads(tags, { ...limits, multiMedia: true });
    expect(batches.length).toBeLessThanOrEqual(planReads(tags, limits).length);
    for (const batch of batches) {
      const parts = batch.map((span) => ({ command: "readMedia", ...span }));
      expect(encodeRequest({ command: "multiMedia", parts }).length).toBeLessThanOrEqual(241);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test("maxGap limits bridging", () => {
  const tags = [0, 3, 7].map((address) => ({ type: "R", address }));
  expect(planReads(tags, { maxWords: 32, maxGap: 2 }).flat()).toMatchObject([
    { address: 0, count: 4 },
    { address: 7, count: 1 },
  ]);
});
