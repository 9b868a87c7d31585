import { describe, expect, it } from "vitest";
import { cob, linked, listing, places } from "./support.ts";

const FB = "FB 1 / STH =1 / INC =2 / EFB";

describe("warnings on calls and jumps", () => {
  it.each([
    [`${cob("CFB 1 / I 0 / C 40 / K 1")} / ${FB}`, []],
    [`${cob("CFB 1 / I 0")} / ${FB}`, ["link/unfit-argument main.src:3"]],
    [`${cob("CFB 1 / R 0 / R 1")} / ${FB}`, ["link/unfit-argument main.src:4"]],
    ["SB 0 / ST 0 / EST / ESB", ["link/no-initial-step main.src:1"]],
    [`SB 0 / ST 0 / EST / ESB / ${cob("RSB 0 / 0")}`, []],
    [cob("JR 3 / COPY R 0 / R 1"), []],
    [cob("JR 2 / COPY R 0 / R 1"), ["link/jump-into-instruction main.src:3"]],
    [cob("JPD Done / NOP / Done: RCOB 0 / 0"), []],
    [cob("JPD 5 / NOP"), ["link/cob-line-number main.src:3"]],
    [cob("RCOB 0 / 5"), ["link/cob-line-number main.src:4"]],
    [`${cob("CPB 1")} / PB 1 / JPD 4 / NOP / NOP / EPB`, []],
  ])("%s", (source, warnings) => expect(places(linked(source))).toEqual(warnings));

  it.each([
    ["PCD3.M5540", []],
    ["PCD3.M5560", ["link/read-only-item main.src:6"]],
  ])("on a write to a DB in the program memory of a %s", (cpu, warnings) => {
    const source = `DB 10 [1] / DB 4000 [1] / ${cob("PUT R 0 / DB 10 / PUT R 0 / DB 4000 / GET DB 10 / R 0")}`;
    expect(places(linked(source, { device: { name: "Plant", cpu } }))).toEqual(warnings);
  });
});

it.each(["", "$INIT / NOP / $ENDINIT / "])("counts a JPD of XOB 16 in the block as written, after %j", (init) => {
  const program = (target: string) =>
    listing(linked(`${init}${cob()} / XOB 16 / JPD ${target} / INC R 0 / Third: INC R 1 / EXOB`));
  expect(program("3")).toBe(program("Third"));
});

it("takes another file's plain number as a K", () => {
  const main = `EXTN Top, Step K / ${cob("CMP R 0 / Top / ADD R 0 / Step / R 0 / LD R 1 / __MAXREG__")}`;
  const result = linked({ "main.src": `EXTN __MAXREG__ / ${main}`, "sizes.src": "Top PEQU 100 / Step PEQU 5" });
  expect(listing(result)).toContain("CMP 0 100 / ADD 0 5 0 / LD 1 16383");
});
