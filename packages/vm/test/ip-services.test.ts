import { describe, expect, it } from "vitest";
import { cob, START_TIME, start, thrown } from "./support.ts";

const TEXTS = `TEXT 1 "mail.example"
TEXT 2 "Grüße $R0001  "
TEXT 3 "Mail.Example"`;
const mailTo = (to: string, flags = "F 10") =>
  `CSF 9, 1, K 25, X 1, K 120, -1, -1, ${flags}, R 10, X 3, ${to}, K 2, X 2, X 2, K 1, -1`;
const run = (code: string) => start(cob(code), {}, TEXTS);
const outcome = (plc) => [...plc.readRange("F 10", 3), plc.read("R 10")];

describe("mail", () => {
  it("goes to the outbox, which outlasts a power cycle and is in a saved state", () => {
    const plc = run(mailTo("X 1"));
    plc.write("R 1", 7);
    plc.write("F 11", true);
    plc.scan();
    plc.powerCycle();
    const saved = plc.saveState();
    plc.ipServices.clearOutbox();
    expect([plc.ipServices.outbox, outcome(plc)]).toEqual([[], [false, false, false, 0]]);
    plc.restoreState(saved);
    const addresses = { server: "mail.example", port: 25, from: "Mail.Example", to: "mail.example" };
    const content = { subject: "Grüße 7", body: "Grüße 7", priority: 2, html: true };
    expect(plc.ipServices.outbox).toEqual([{ time: START_TIME, ...addresses, ...content }]);
  });

  it("keeps the last 1000", () => {
    const plc = run(`INC R 1 | ${mailTo("X 1")}`);
    plc.scan(1002);
    const { outbox } = plc.ipServices;
    expect([outbox.length, outbox[0].body]).toEqual([1000, "Grüße 3"]);
  });

  it("fails as the host says, without the Error flag", () => {
    const plc = run(mailTo("X 1"));
    plc.ipServices.setMailError(-5);
    plc.scan();
    expect([outcome(plc), plc.ipServices.outbox, plc.errorLed]).toEqual([[true, false, false, -5], [], false]);
  });

  it("is not executed with a text that does not exist", () => {
    const plc = run(mailTo("K 9"));
    plc.scan();
    expect([outcome(plc), plc.ipServices.outbox]).toEqual([[false, false, true, 0], []]);
    expect(plc.history).toMatchObject([{ message: "CSF 9, 1: Text 9 does not exist" }]);
  });

  it.each(["CSF 9, 1, K 25", mailTo("X 1", "R 0"), mailTo("X 1", "F 16382")])("refuses %s", (code) => {
    const plc = run(code);
    plc.scan();
    expect(plc.ipServices.outbox).toEqual([]);
    expect(plc.history).toMatchObject([{ cause: "error-flag", message: expect.stringContaining("14 parameters") }]);
  });
});

describe("name look-up", () => {
  it("answers from the host's table alone", () => {
    const plc = run("CSF 9, 7, X 3, K 4, R 0, R 1, F 0");
    const ask = () => {
      plc.write("F 0", true);
      plc.scan();
      return [...plc.readRange("R 0", 2), plc.read("F 0")];
    };
    expect(ask()).toEqual([0, -1, false]);
    plc.ipServices.setHost("MAIL.example", "192.0.2.1");
    expect(ask()).toEqual([0xc0000201 | 0, 0, false]);
    plc.ipServices.setHost("mail.example");
    expect([ask(), plc.errorLed]).toEqual([[0xc0000201 | 0, -1, false], false]);
  });

  it.each(["1.2.3", "1.2.3.256", "host", 7])("refuses the address %s", (address) => {
    const { ipServices } = run("NOP");
    expect(thrown(() => ipServices.setHost("a", address as string))).toMatchObject({ code: "core/invalid-argument" });
  });
});

it("starts Open Data Mode without an error, and lets the host replace the function", () => {
  const plc = run("CSF 0, 0, F 0, R 0, 1000");
  plc.scan();
  expect(plc.history).toEqual([]);
  plc.registerSystemFunction(0, 0, (call) => call.write(1, call.read(2)));
  plc.scan();
  expect(plc.read("R 0")).toBe(1000);
});
