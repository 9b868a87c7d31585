import { O, R } from "@pcd-sdk/core";
import { renderTrace } from "@pcd-sdk/viewer";
import { describe, expect, it } from "vitest";

const traceOf = (signal, changes: [number, boolean | number][], endMs: number) => ({
  signals: [{ name: "Signal", ...signal }],
  samples: changes.map(([timeMs, value]) => ({ timeMs, values: [value] })),
  endMs,
});
const texts = (svg: string) => Array.from(svg.matchAll(/<text[^>]*>([^<]*)/g), ([, text]) => text);

/** The line as `[x from its start, height above its lowest point]` for each end of a level piece. */
function corners(svg: string) {
  const path = /class="trace-line" d="([^"]*)"/.exec(svg)[1];
  const [left, firstY] = path.slice(1).match(/\d+/g).map(Number);
  let [x, y] = [left, firstY];
  const points = Array.from(path.matchAll(/([HV])(\d+)/g), ([, direction, to]) => {
    [x, y] = direction === "H" ? [Number(to), y] : [x, Number(to)];
    return [x - left, y];
  });
  const lowest = Math.max(...points.map((point) => point[1]));
  return points.map(([across, down]) => `${across},${lowest - down}`).join(" ");
}

describe("renderTrace", () => {
  const pulse = traceOf(
    O(1),
    [
      [0, false],
      [1000, true],
      [1500, false],
    ],
    4000,
  );

  it("draws a bit to scale over round times", () => {
    const svg = renderTrace(pulse, { width: 400 });
    expect(corners(svg)).toBe("100,0 100,18 150,18 150,0 400,0");
    expect(texts(svg)).toEqual(["0 s", "1 s", "2 s", "3 s", "4 s", "Signal"]);
  });

  it("draws a part of the time", () => {
    expect(corners(renderTrace(pulse, { width: 400, fromMs: 1250, toMs: 2250 }))).toBe("100,18 100,0 400,0");
  });

  it("writes the values that fit, and the range", () => {
    const svg = renderTrace(
      traceOf(
        R(1),
        [
          [0, -5],
          [500, 123],
          [501, 21.5],
        ],
        1000,
      ),
    );
    expect(texts(svg).slice(-4)).toEqual(["-5", "21.5", "-5", "123"]);
  });

  it("keeps one spike among 100,000 samples, in a small picture", () => {
    const changes = Array.from({ length: 100_000 }, (_, ms) => [ms, ms === 50_010 ? 1000 : ms % 2]);
    const svg = renderTrace(traceOf(R(1), changes, 100_000), { width: 500 });
    expect(
      corners(svg)
        .split(" ")
        .filter((corner) => corner.endsWith(",48")),
    ).toEqual(["250,48"]);
    expect(svg.length).toBeLessThan(10_000);
  });

  it("keeps names as text, and leaves a gap for what is no number", () => {
    const svg = renderTrace(
      traceOf(
        { ...R(1), name: "<b>" },
        [
          [0, 1],
          [1, Number.NaN],
          [2, 1],
        ],
        3,
      ),
      { title: "A & B" },
    );
    expect(texts(svg)).toEqual(expect.arrayContaining(["&lt;b&gt;", "A &amp; B"]));
    expect(/class="trace-line" d="([^"]*)"/.exec(svg)[1].match(/M/g)).toHaveLength(2);
  });

  it("draws a trace without samples", () => {
    expect(renderTrace(traceOf(R(1), [], 0))).not.toMatch(/NaN|Infinity|undefined/);
  });

  it.each([
    [undefined, {}],
    [pulse, { fromMs: 5, toMs: 5 }],
    [pulse, { width: 0 }],
    [pulse, { titel: "" }],
  ])("refuses wrong arguments %#", (trace, options) => {
    expect(() => renderTrace(trace, options)).toThrow(expect.objectContaining({ code: "core/invalid-argument" }));
  });
});
