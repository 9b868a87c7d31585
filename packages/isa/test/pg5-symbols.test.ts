import { disassemble, findSourcePlace, readProgram, writeProgram } from "@pcd-sdk/isa";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { thrown } from "../../../test/support/thrown.ts";
import { NAMED_PG5_FILE, pg5File } from "./support/pg5-file.ts";

const FILE = pg5File(NAMED_PG5_FILE);
const PAGE = { block: "Hall.Main", blockPage: 11 };
const namesOf = ({ symbols }) => symbols.map(({ name }) => name);

describe("the symbols of PG5's .pcd", () => {
  test("are the public and local ones, without labels, macros and marks", () => {
    const [common, hall] = [{ file: "Common.src" }, { file: "Hall.fbd" }];
    expect(readProgram(FILE).symbols).toEqual([
      { name: "Hall.Switch", type: "I", address: 0, scope: "public", comment: "Tür", ...hall },
      { name: "Hall.Lamp", type: "O", address: 32, scope: "public", ...hall },
      {
        name: "Limits",
        type: "R",
        address: 10,
        count: 2,
        initialValues: [7, -1],
        tags: ["Trend"],
        scope: "public",
        ...common,
      },
      { name: "Offset", value: -5, scope: "public", ...common },
      { name: "Hall.Main", type: "COB", address: 3, scope: "local", ...hall },
      {
        name: "Gain",
        type: "R",
        address: 20,
        format: "ffp",
        dynamic: true,
        initialValues: [1.5],
        scope: "local",
        ...hall,
      },
      { name: "Note", type: "TEXT", address: 4000, ram: true, dynamic: true, scope: "local", ...hall },
    ]);
  });

  test("are read in the code page that the caller names", () => {
    expect(readProgram(FILE, { encoding: 1251 }).symbols[0].comment).toBe("Tьr");
    expect(thrown(() => readProgram(FILE, { encodng: 1251 }))).toMatchObject({ code: "core/invalid-argument" });
    expect([FILE].map(readProgram)[0].name).toBe("BoilerHouse");
  });

  test("name the operands of a disassembly", () => {
    expect(disassemble(readProgram(FILE))).toMatch(/OUT\s+Hall\.Lamp/);
  });

  test("of a damaged table are left out with a warning, and the rest loads", () => {
    const file = Buffer.from(FILE);
    file[file.indexOf("Hall.Lamp")] = 1;
    const program = readProgram(file);
    expect(program.omissions).toEqual(["The table of public symbols is damaged and was not read"]);
    expect(namesOf(program)).toEqual(["Offset", "Hall.Main", "Gain", "Note"]);
    expect(program.code).toEqual(readProgram(FILE).code);
  });

  test("that lie outside their medium are left out with a warning", () => {
    const publics = [{ name: "Far", module: 0, type: 5, flags: 0x10, value: 0x0002_3fff }];
    const program = readProgram(pg5File({ tables: { publics } }));
    expect([program.symbols, program.omissions]).toEqual([[], [expect.stringContaining("such as Far lie outside")]]);
  });

  test("never keep the code from loading, whatever happens to their bytes", () => {
    const [first, end] = [FILE.readUInt32LE(FILE.length - 16), FILE.readUInt32LE(FILE.length - 24)];
    const change = fc.tuple(fc.integer({ min: first, max: end - 1 }), fc.nat(255));
    const loads = fc.property(fc.array(change, { minLength: 1, maxLength: 4 }), (changes) => {
      const file = Buffer.from(FILE);
      for (const [offset, byte] of changes) file[offset] = byte;
      const program = readProgram(file);
      return program.code.length === 10 && disassemble(program).includes("ECOB");
    });
    expect(fc.check(loads, { seed: 5, numRuns: 1500 })).toMatchObject({ failed: false });
  });
});

describe("the source map of PG5's .pcd", () => {
  test("gives each line its page and box", () => {
    const program = readProgram(FILE);
    const [first, second] = [0x1a, 0x2b].map((box) => ({ file: "Hall.fbd", origin: { ...PAGE, box } }));
    const places = [3, 4, 5, 6, 7, 8].map((line) => findSourcePlace(program, line));
    expect(places).toEqual([{ file: "Hall.fbd" }, first, first, second, second, { file: "Hall.fbd" }]);
    expect(program.sourceMap.wires).toEqual([{ file: 1, origin: PAGE, x: 23, y: 11, type: "F", address: 2000 }]);
  });

  test("survives in a .pcdimg", () => {
    expect(readProgram(writeProgram(readProgram(FILE)))).toEqual(readProgram(FILE));
  });
});

describe("the check value in the header", () => {
  function builtBy(version: string) {
    const info = Buffer.from(`PG5Version=${version}\n\0`);
    const file = pg5File({ texts: `8006 0000 ${info.length.toString(16).padStart(8, "0")} ${info.toString("hex")}` });
    const end = 40 + 4 * file.readUInt32BE(12) + file.readUInt32BE(24);
    const covered = Buffer.concat([file.subarray(0, 32), file.subarray(40, end), Buffer.alloc(-end & 3)]);
    let sum = 0n;
    for (let at = 0; at < covered.length; at += 4) {
      sum = 2n * (sum ^ BigInt(covered.readUInt32BE(at)));
      sum = (sum % 2n ** 32n) + sum / 2n ** 32n;
    }
    file.writeUInt32BE(Number(sum), 36);
    return file;
  }
  const changed = (file) => Buffer.from(file).fill(1, 59, 60);

  test("refuses a file of PG5 2.1 with a changed operand", () => {
    expect(readProgram(builtBy("V2.1.410")).omissions).toBeUndefined();
    const failure = thrown(() => readProgram(changed(builtBy("V2.1.410"))));
    expect(failure).toMatchObject({ code: "isa/damaged-program", message: expect.stringContaining("check value") });
  });

  test("only warns for a late build, and is not judged for PG5 2.3", () => {
    expect(readProgram(changed(builtBy("V2.1.430"))).omissions).toEqual([expect.stringContaining("check value")]);
    expect(readProgram(changed(builtBy("V2.3.150"))).omissions).toBeUndefined();
  });
});
