import { buildSources } from "@pcd-sdk/build";
import { VirtualPcd } from "@pcd-sdk/vm";
import { describe, expect, it } from "vitest";
import { build, cob, errorsOf } from "./support.ts";

const ASSIGN = `XOB 16 / SASI 1 / 100 / EXOB / ${cob("NOP")}`;
const DIAG = "DIAG:F100,R11";

function faultsOf(text: string): string[] {
  const plc = new VirtualPcd(build(`TEXT 100 "${text}" / TEXT 7 "UART:9600" / ${ASSIGN}`));
  plc.scan(2);
  expect(plc.errorLed).toBe(plc.history.length > 0);
  return plc.history.map(({ message }) => message);
}

const checked = (text: string) => `$SASI / TEXT 100 "${text}" / $ENDSASI / ${ASSIGN}`;

describe("$SASI and the virtual PCD read a SASI text alike", () => {
  it.each([
    `UART:9600;MODE:SM2,R10;${DIAG};TOUT:300`,
    `MODE:EM,R10;${DIAG};CONF:1`,
    `uart: 38400,0,0,0; mode: sm2, r10, 0; diag: o32, r11;`,
    `UART:2400,8,E,1;MODE:MC0,F30;${DIAG};RBUF:300;TBUF:300`,
    `UART:9600;MODE:GS2;${DIAG}`,
    `MODE:EM,R$R0010;${DIAG}`,
    `$L0007;MODE:SS2;${DIAG}`,
    "MODE:OFF",
  ])("both take %s", (text) => {
    expect([errorsOf(checked(text)), faultsOf(text)]).toEqual([[], []]);
  });

  it.each([
    [`MODE:EM,R10;${DIAG};TOUT:70000`, "field 1 of TOUT"],
    [`UART:9600;MODE:MC0;${DIAG}`, "field 2 of UART"],
    [`UART:9600,8,N,1;MODE:MC0;${DIAG};RBUF:65536`, "field 1 of RBUF"],
    [`MODE:GM;${DIAG}`, "field 2 of MODE"],
    ["MODE:EM,R10;DIAG:F16377,R11", "the first of 8 flags"],
    [`MODE:EM,R10;${DIAG};PORT:1`, "PORT:1 does not begin with"],
    [DIAG, "must be a mode"],
  ])("both refuse %s, in the same words", (text, cause) => {
    expect(errorsOf(checked(text))).toEqual(["il/invalid-sasi-text 2"]);
    const [{ message }] = buildSources({ "a.src": checked(text).replaceAll(" / ", "\n") }).diagnostics;
    expect(message).toContain(cause);
    expect(faultsOf(text)).toEqual([message.replace("Not a SASI text", "SASI cannot assign channel 1")]);
  });

  it("a mode that only real PCDs have builds, and the virtual PCD names it", () => {
    const text = `MODE:DPM;CONF:DBX0001;${DIAG}`;
    expect([errorsOf(checked(text)), faultsOf(text)]).toEqual([
      [],
      [expect.stringMatching(/virtual PCD has, not DPM/)],
    ]);
  });
});

describe("the linker keeps clear of what the virtual PCD finds in a text", () => {
  const COPY = "CSF 6 / 0 / X 5 / X 4000 / 0 / 0";

  it.each([
    ['"$A2000"', "\0"],
    ['"$R2000"', "0"],
    ['"@R2000"', "0"],
    ['"@f2000"', "0"],
    ['"$", Fixed.04T', "0"],
    ['"$R20" / "00"', "0"],
  ])("%s reads no dynamic register", (text, expected) => {
    const data = `Count PEQU R / Fixed EQU R 2000 / TEXT 5 ${text} / TEXT 4000 [1]`;
    const declared = text.includes("Fixed") ? data : data.replace(" / Fixed EQU R 2000", "");
    const plc = new VirtualPcd(build(`${declared} / ${cob(`INC Count / ${COPY}`)}`));
    plc.scan(3);
    expect([plc.read("Count"), plc.read("R 2000"), plc.readText(4000)]).toEqual([3, 0, expected]);
  });

  it.each([
    ['"$F2000"', "F", 2008],
    ['"$f2000"', "F", 2001],
    ['"$T0010"', "T", 11],
    ['"$C1000"', "C", 1001],
    ['"@L2000"', "R", 2001],
    ['"$L3000"', "TEXT", 3001],
    ['"$$R2000 $R200"', "R", 2000],
    ['"MODE:EM,R2000;DIAG:F0,R2001"', "R", 2002],
    ['"DIAG:F", 1999, ",R0"', "F", 2007],
    ['"DIAG:", Flags.T, ",R2000" / Flags EQU F [8]', "R", 2001],
  ])("after %s, the first dynamic %s is %d", (text, type, address) => {
    const { symbols } = build(`TEXT 5 ${text} / Free PEQU ${type} / ${cob("NOP")}`);
    expect(symbols.find(({ name }) => name === "Free")?.address).toBe(address);
  });
});
