import { type LinkOptions, link } from "@pcd-sdk/linker";
import { describe, expect, it } from "vitest";
import { assembleSources, cob, listing, places } from "./support.ts";

const MAIN = `EXTN Value, Size / Own EQU R / ${cob("INC Own / INC Value / SHIL Own / Size / LD T 0 / T#1s")}`;
const definitions = (value: string, size: number) => `Value PEQU ${value} / Size PEQU ${size}`;

describe("linking a module again", () => {
  const [main] = assembleSources(MAIN);
  const relink = (module: typeof main, other: string, options?: LinkOptions) =>
    link([...assembleSources({ "other.src": other }), module], options);

  it("follows each change around it, as a fresh module does", () => {
    const changes: [string, LinkOptions?][] = [
      [definitions("R 5", 3)],
      [definitions("R 5", 3)],
      [definitions("R 6", 3)],
      [definitions("C 6", 3)],
      [definitions("F 6", 3)],
      [definitions("R", 3)],
      [definitions("R", 40)],
      [definitions("R", 40)],
      [definitions("R", 3), { timeBaseMs: 10 }],
      [definitions("R", 3), { dynamicRanges: { R: { first: 500, last: 600 } } }],
    ];
    for (const [other, options] of changes) {
      expect(relink(main, other, options), other).toEqual(relink(assembleSources(MAIN)[0], other, options));
    }
  });

  it("has the new values, and reports a fault each time", () => {
    const moved = relink(main, definitions("R", 7), { timeBaseMs: 10 });
    expect(moved.ok && listing(moved)).toContain("INC 2001 / INC 2000 / SHIL 2001 7 / LD 0 100");
    for (const _ of [1, 2])
      expect(places(relink(main, definitions("R", 40)))).toEqual(["isa/operand-range main.src:8"]);
  });
});
