import { decodeRequest, FRAMINGS } from "@pcd-sdk/sbus";
import { type TelegramEvent, VirtualNetwork, type VirtualNetworkOptions } from "@pcd-sdk/vm";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cob, thrown, xob } from "../support.ts";
import {
  at,
  device,
  ether,
  IDLE,
  NEXE,
  onDemand,
  polling,
  profi,
  RFUL,
  recordTelegrams,
  sasi,
  serial,
  TBSY,
  TDIA,
} from "./support.ts";

const EM = sasi("MODE:EM,R500");
const slaveBySasi = (mode: string) => device("B", 2, [], xob(16, "SASI 3, 1") + IDLE, sasi(mode));
const etherPair = (code: string, options?: VirtualNetworkOptions) =>
  new VirtualNetwork(
    [device("A", 1, [ether(1)], code, EM), device("B", 2, [ether(2)], IDLE + xob(17, "INC R 0"))],
    options,
  );

/** Whether A gets the value of R 10 in the last device. */
function arrives(network: VirtualNetwork) {
  [...network.devices.values()].at(-1)?.write("R 10", 42);
  network.advance(2000);
  return network.device("A").read("R 20") === 42;
}

describe("who hears a telegram", () => {
  const master = (mode: string, channel: number, partner: number, channels = [ether(1), profi(1)]) =>
    device("A", 1, channels, polling(channel, partner), sasi(mode));

  it.each([
    ["Ethernet", true, master("MODE:EM,R500", 9, at(2)), device("B", 2, [ether(2)])],
    ["another IP node", false, master("MODE:EM,R500", 9, at(3, 2)), device("B", 2, [ether(2)])],
    ["another station", false, master("MODE:EM,R500", 9, at(2, 3)), device("B", 2, [ether(2)])],
    ["another network", false, master("MODE:EM,R500", 9, at(2)), device("B", 2, [ether(2, { network: "Office" })])],
    ["no slave", false, master("MODE:EM,R500", 9, at(2)), device("B", 2, [ether(2, { slave: false })])],
    ["Profibus", true, master("MODE:PSM,R500", 10, at(22, 2)), device("B", 2, [profi(22)])],
    ["another address", false, master("MODE:PSM,R500", 10, at(23, 2)), device("B", 2, [profi(22)])],
    ["secure data mode", true, master("UART:9600;MODE:SM2,R500", 1, 2), device("B", 2, [serial()])],
    ["data mode", true, master("UART:9600;MODE:SM2,R500,0", 1, 2), slaveBySasi("UART:9600;MODE:SS2")],
    ["parity mode", true, master("UART:9600;MODE:SM1,R500", 1, 2), slaveBySasi("UART:9600;MODE:SS1")],
    ["break mode", true, master("UART:9600;MODE:SM0,R500", 1, 2), slaveBySasi("UART:9600;MODE:SS0")],
    ["another mode", false, master("UART:9600;MODE:SM1,R500", 1, 2), slaveBySasi("UART:9600;MODE:SS2")],
    ["another baud rate", false, master("UART:19200;MODE:SM2,R500", 1, 2), device("B", 2, [serial()])],
    [
      "a gateway's own channel",
      true,
      master("MODE:GM,R500", 1, 2, [serial({ gateway: { firstStation: 0, lastStation: 9 } })]),
      device("B", 2, [serial()]),
    ],
  ])("%s: %s", (_, expected, first, second) => {
    const network = new VirtualNetwork([first, second]);
    expect([arrives(network), network.device("A").read(TDIA)]).toEqual([expected, !expected]);
  });

  it("follows the cables that the caller lays", () => {
    const programs = [master("UART:9600;MODE:SM2,R500", 1, 2), device("B", 2, [serial({ network: "Cellar" })])];
    expect(arrives(new VirtualNetwork(programs))).toBe(false);
    expect(arrives(new VirtualNetwork(programs, { cables: { Cellar: [{ device: "A", channel: 1 }] } }))).toBe(true);
  });

  it("hands a broadcast to all, and none answers", () => {
    const sender = device("A", 1, [], onDemand(1, 255, "STXM 1, 1, R 10, R 10"), sasi("UART:9600;MODE:SM2,R500"));
    const network = new VirtualNetwork([sender, slaveBySasi("UART:9600;MODE:SS2"), device("C", 3, [serial()])]);
    const [a, b, c] = network.devices.values();
    const telegrams = recordTelegrams(network);
    a.write("R 10", 7);
    a.write("F 0", true);
    network.advance(50);
    expect([b.read("R 10"), c.read("R 10"), b.read(RFUL), a.read(TBSY), a.read(TDIA)]).toEqual([
      7,
      7,
      true,
      false,
      false,
    ]);
    expect(telegrams).toEqual(["A: write R 10"]);
  });

  it("is answered in Stop, but not without power", () => {
    const network = etherPair(polling(9, at(2)));
    network.device("B").stop();
    expect(arrives(network)).toBe(true);
    network.device("B").hardware.failPower();
    network.runUntil(() => network.device("A").read(TDIA), { timeoutMs: 1000 });
  });

  it.each([
    [{ firstStation: 3, lastStation: 3 }, true],
    [{ firstStation: 4, lastStation: 9 }, false],
    [{ firstStation: 3, lastStation: 3, timeoutMs: 5 }, false],
  ])("passes through a gateway %j: %s", (gateway, expected) => {
    const programs = [
      master("MODE:EM,R500", 9, at(2, 3)),
      device("G", 2, [ether(2), profi(2, { gateway })]),
      device("C", 3, [profi(33)]),
    ];
    expect(arrives(new VirtualNetwork(programs, { delayMs: 5 }))).toBe(expected);
  });

  it("ends a telegram that gateways pass round in a circle", () => {
    const gateway = { firstStation: 9, lastStation: 9 };
    const network = new VirtualNetwork([
      device("A", 1, [], onDemand(1, 9, "SRXM 1, 1, R 0, R 0"), sasi("UART:9600;MODE:SM2,R500")),
      device("G", 2, [serial(), serial({ channel: 2, gateway, network: "Back" })]),
      device("H", 3, [serial({ network: "Back" }), serial({ channel: 2, gateway })]),
    ]);
    const telegrams = recordTelegrams(network);
    network.device("A").write("F 0", true);
    network.advance(10_000);
    expect(telegrams).toHaveLength(3 * (1 + 4));
  });
});

describe("faults", () => {
  it("shows real frames to the hook", () => {
    const network = etherPair(polling(9, at(2)));
    const events: TelegramEvent[] = [];
    const remove = network.onTelegram((event) => events.push(event));
    network.advance(10);
    remove();
    network.advance(100);
    expect(events).toMatchObject([
      { from: "A", cable: "ether", direction: "request", station: 2, text: "read R 10", lost: false },
      { from: "B", direction: "reply", station: 2, text: "4 bytes" },
    ]);
    const body = FRAMINGS.ether.decodeRequest(events[0].bytes)?.body as Uint8Array;
    expect(decodeRequest(body)).toEqual({ command: "readMedia", type: "R", address: 10, count: 1 });
  });

  it("succeeds with a retry, which the register shows", () => {
    const network = etherPair(onDemand(9, at(2), "STXM 9, 1, F 1, F 1"));
    const telegrams = recordTelegrams(network);
    const a = network.device("A");
    a.write("F 0", true);
    network.cut("A", 9);
    network.advance(100);
    network.repair("A");
    network.advance(1000);
    expect(telegrams).toEqual(["A: write F 1 (lost)", "A: write F 1", "B: ACK"]);
    expect([a.read("R 501"), a.read(NEXE)]).toEqual([(1 << 21) | (1 << 16), false]);
  });

  it("never repeats the trigger of an XOB", () => {
    const network = etherPair(onDemand(9, at(2), "STXM 9, 0, K 4000, K 17"), { delayMs: 400 });
    network.device("A").write("F 0", true);
    network.advance(5000);
    expect([network.device("B").read("R 0"), network.device("A").read(NEXE)]).toEqual([1, true]);
  });

  it("ignores the late answer to an earlier transfer", () => {
    const network = etherPair(onDemand(9, at(2), "SRXM 9, 1, R 10, R 20"), { delayMs: 1000 });
    const a = network.device("A");
    network.device("B").write("R 10", 42);
    a.write("F 0", true);
    network.runUntil(() => a.read(NEXE));
    a.write("F 0", true);
    network.advance(1600);
    expect([a.read("R 20"), a.read(NEXE)]).toEqual([0, true]);
  });

  it("repeats a run with the same seed, however the time is divided", () => {
    const run = (seed: number, steps: number[]) => {
      const programs = [1, 2, 3].map((n) =>
        device(`D${n}`, n, [ether(n)], polling(9, at((n % 3) + 1)) + cob("INC R 10", 1), sasi("MODE:EM,R500;TOUT:20")),
      );
      const network = new VirtualNetwork(programs, { seed, loss: 0.2, delayMs: 1, jitterMs: 15 });
      const events: TelegramEvent[] = [];
      network.onTelegram((event) => events.push(event));
      for (const ms of steps) network.advance(ms);
      return { events, states: [...network.devices.values()].map((plc) => plc.saveState()) };
    };
    const whole = run(7, [3000]);
    expect(run(7, new Array(8000).fill(0.375))).toEqual(whole);
    expect(run(8, [3000]).events).not.toEqual(whole.events);
    expect(whole.events.filter(({ lost }) => lost).length / whole.events.length).toBeCloseTo(0.2, 1);
  });
});

it("ends every transfer, whatever its registers hold", () => {
  const number = fc.oneof(
    fc.integer({ min: -1, max: 40 }),
    fc.constantFrom(255, 1000, 2000, 4000, 8191, 16_383),
    fc.integer(),
  );
  const type = fc.constantFrom("I", "F", "R", "C", "DB", "K");
  const networks = new Map<string, VirtualNetwork>();
  const registers = fc.tuple(number, number, number, fc.oneof(fc.constant(at(2)), number));
  const property = fc.property(
    fc.constantFrom("STXMI", "SRXMI"),
    type,
    type,
    registers,
    (mnemonic, from, to, values) => {
      const code = onDemand(9, 0, `COPY R 4, R 500 | ${mnemonic} 9, R 1, ${from} 2, ${to} 3`);
      const network = networks.get(code) ?? etherPair(code);
      networks.set(code, network);
      const a = network.device("A");
      a.writeRange("R 1", values);
      a.write("F 0", true);
      network.advance(1600);
      expect([a.status, a.read(TBSY)]).toEqual(["run", false]);
    },
  );
  fc.assert(property, { seed: 9, numRuns: 300 });
});

it("refuses wrong use with a code", () => {
  const program = device("Boiler", 1, []);
  const network = new VirtualNetwork([program]);
  network.device("boiler").onCycle(() => network.advance(1));
  expect(thrown(() => network.device("Boiller"))).toMatchObject({
    code: "net/unknown-device",
    message: expect.stringMatching(/mean Boiler/),
  });
  expect(thrown(() => new VirtualNetwork([program, program])).code).toBe("net/duplicate-device");
  expect(thrown(() => new VirtualNetwork([network.device("Boiler")])).code).toBe("core/invalid-argument");
  expect(thrown(() => network.setFaults({ loss: 5 })).code).toBe("core/invalid-argument");
  expect(thrown(() => network.runUntil(() => false, { timeoutMs: 5 })).code).toBe("vm/deadline-passed");
  expect(thrown(() => network.advance(20)).code).toBe("vm/already-running");
});
