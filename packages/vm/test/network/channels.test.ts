import { VirtualPcd } from "@pcd-sdk/vm";
import { describe, expect, it } from "vitest";
import { cob, start, thrown, xob } from "../support.ts";
import { DIAG, device, ether, NEXE, onDemand, polling, RDIA, RFUL, sasi, TBSY, TDIA, TFUL } from "./support.ts";

const text = (bytes: Uint8Array) => Buffer.from(bytes).toString("latin1");

describe("a master with no cable", () => {
  it.each([
    ["MODE:EM,R500", 1500],
    ["MODE:EM,R500;TOUT:100", 300],
    ["UART:9600;MODE:SM2,R500", 3 * 375],
    ["UART:19200;MODE:SM1,R500", 3 * 200],
    ["UART:38400,50;MODE:SM2,R500", 150],
  ])("%s gives up after three timeouts", (mode, ms) => {
    const plc = start(onDemand(1, 5, "SRXM 1, 1, R 0, R 0"), {}, sasi(mode));
    plc.write("F 0", true);
    plc.advance(ms);
    expect([TBSY, TDIA, NEXE].map((flag) => plc.read(flag))).toEqual([true, true, false]);
    plc.advance(120);
    expect([TBSY, TDIA, NEXE, "R 501"].map((ref) => plc.read(ref))).toEqual([false, true, true, (1 << 21) | (2 << 16)]);
    plc.write("R 501", 0);
    plc.scan();
    expect([plc.read(TDIA), plc.errorLed]).toEqual([false, false]);
  });

  it("does not time out in Stop, and forgets the channel at a cold start", () => {
    const plc = start(onDemand(1, 5, "SRXM 1, 1, R 0, R 0"), {}, sasi("MODE:EM,R500"));
    plc.write("F 0", true);
    plc.scan();
    plc.stop();
    plc.advance(10_000);
    plc.run();
    plc.advance(400);
    expect([plc.read(TBSY), plc.read(TDIA)]).toEqual([true, false]);
    plc.powerCycle();
    plc.advance(2000);
    expect([plc.read(TBSY), plc.read(TDIA)]).toEqual([false, false]);
  });

  it("goes on from a saved state, and alike whether cycles are skipped or not", () => {
    const [first, second] = [0, 1].map(() => start(polling(1, 5), {}, sasi("MODE:EM,R500")));
    first.advance(700);
    second.restoreState(first.saveState());
    first.advance(20_000);
    for (let step = 0; step < 2000; step++) second.advance(10);
    expect(second.saveState()).toEqual(first.saveState());
    expect(first.read("R 30")).toBe(14);
  });

  it.each([
    [9, "MODE:PSM,R500", /does not open it for Profi-S-Bus/],
    [9, "UART:9600;MODE:SS2", /uses it for Ether-S-Bus/],
    [9, "MODE:GM,R500", /master channel of a gateway/],
  ])("refuses channel %d with %s, against its configuration", (channel, mode, message) => {
    const plc = new VirtualPcd(device("A", 1, [ether(1)], onDemand(channel, 5, "NOP"), sasi(mode)));
    plc.scan();
    expect(plc.history.map((entry) => entry.message)).toEqual([expect.stringMatching(message)]);
  });
});

it("does not receive into a DB in flash", () => {
  const data = `${sasi("MODE:EM,R500")}\nDB 100 [1] 5`;
  const code = onDemand(9, 5, "SRXM 9, 1, R 0, DB 100");
  const plc = new VirtualPcd(device("A", 1, [ether(1)], code, data, { cpu: "PCD3.M5560" }));
  plc.write("F 0", true);
  plc.scan();
  expect(plc.history.map((entry) => entry.message)).toEqual([expect.stringMatching(/DB 100 is read-only/)]);
});

describe("character mode", () => {
  const open = (mode: string, body = "NOP", uart = "9600,8,N,1") =>
    start(xob(16, "SASI 1, 1") + cob(body), {}, `TEXT 1 "UART:${uart};MODE:${mode};${DIAG}"\nTEXT 2 "0123456789"`);
  const SEND_ON_DEMAND = "STH F 0 | RES F 0 | JR L done | STXT 1, 2 | done: NOP";

  it("sends at the baud rate", () => {
    const plc = open("MC0", SEND_ON_DEMAND, "1200,8,E,2");
    plc.write("F 0", true);
    plc.advance(45);
    expect(text(plc.port(1).read())).toBe("0123");
    plc.advance(60);
    expect(text(plc.port(1).read())).toBe("456789");
  });

  it("reports an overflow of either buffer", () => {
    const plc = open("MC0;RBUF:2;TBUF:1", "STXD 1, R 0 | STXD 1, R 0", "110,8,N,1");
    plc.port(1).feed("abc");
    plc.advance(305);
    expect([RFUL, RDIA, TFUL, "R 501"].map((ref) => plc.read(ref))).toEqual([true, true, true, (1 << 7) | (1 << 23)]);
  });

  it("waits for CTS, and holds the partner back with RTS", () => {
    const plc = open("MC1;RBUF:2", SEND_ON_DEMAND);
    const port = plc.port(1);
    plc.write("F 0", true);
    port.feed("abc");
    plc.advance(100);
    expect([port.read().length, port.rts, plc.read(RDIA)]).toEqual([0, false, false]);
    port.cts = true;
    plc.advance(100);
    expect(text(port.read())).toBe("0123456789");
  });

  it("pauses between XOFF and XON", () => {
    const plc = open("MC2", SEND_ON_DEMAND);
    plc.port(1).feed("\x13");
    plc.scan();
    plc.write("F 0", true);
    plc.advance(100);
    expect(plc.port(1).read()).toHaveLength(0);
    plc.port(1).feed(Uint8Array.of(0x11));
    plc.advance(100);
    expect(plc.port(1).read()).toHaveLength(10);
  });

  it("echoes, with seven data bits", () => {
    const plc = open("MC3", "NOP", "9600,7,E,1");
    plc.port(1).feed(Uint8Array.of(0xc1, 0x42));
    plc.advance(20);
    expect(text(plc.port(1).read())).toBe("AB");
  });

  it("refuses what is no data, and too much of it", () => {
    const port = open("MC0").port(1);
    for (const data of [5 as never, new Uint8Array(65_537)]) {
      expect(thrown(() => port.feed(data)).code).toBe("core/invalid-argument");
    }
  });
});
