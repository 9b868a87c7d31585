import { buildSources } from "@pcd-sdk/build";
import { F, R, renderDiagnostics } from "@pcd-sdk/core";
import type { ProgramChannel } from "@pcd-sdk/isa";
import { VirtualNetwork } from "@pcd-sdk/vm";
import { expect } from "vitest";
import {
  compileFupla,
  createFupla,
  defineSymbol,
  fbox,
  type PageBuilder,
  readFupla,
  writeFupla,
} from "../../../src/index.ts";
import type { Behaviours } from "../bench.ts";

type Draw = (page: PageBuilder) => void;

const [ENABLE, ERROR, CLEAR, MASTER_ERROR] = [F(0), F(1), F(2), F(3)];
const PARTNER = { station: 2, node: 22, address: 10 };
const IDLE = "DB 4000 [4] 1, 2, 3, 4\nCOB 0\n0\nECOB";

function program(name: string, station: number, files: Record<string, string | Uint8Array>) {
  const built = buildSources(files);
  if (!built.ok) throw new Error(renderDiagnostics(built.diagnostics));
  const node = 20 + station;
  const channels: ProgramChannel[] = [
    { kind: "ether", channel: 9, pgu: true, slave: true, ipNode: node, ipAddress: `127.0.0.${node}` },
    { kind: "profi", channel: 10, pgu: true, slave: true, address: node, baud: 187_500 },
    { kind: "serial", channel: 0, pgu: true, baud: 19_200, mode: "data" },
  ];
  const ipNodes = [{ node: 22, ipAddress: "127.0.0.22" }];
  return { ...built.program, device: { name, cpu: "PCD3.M5540", station, channels, ipNodes } };
}

const pageFile = (draw: Draw) => writeFupla(createFupla("Net.fup").page("Net", draw).build());
const etherMaster: Draw = (page) =>
  page.write(MASTER_ERROR, page.add(fbox.etherMaster, { clear: CLEAR }, { adjust: { timeoutMs: 50 } }).error);

/** The page runs in `plc`, which is enabled. `partner` is station 2. */
function connect(
  draw: Draw,
  { master = etherMaster, il = "", partnerFiles = { "idle.src": IDLE } as Record<string, string | Uint8Array> } = {},
) {
  const file = pageFile((page) => {
    master(page);
    draw(page);
  });
  const network = new VirtualNetwork([
    program("Own", 1, { "Net.fup": file, "more.src": il }),
    program("Partner", 2, partnerFiles),
  ]);
  const [plc, partner] = network.devices.values();
  plc.write(ENABLE, true);
  const wait = (ms = 200) => {
    network.advance(ms);
    expect(plc.history).toEqual([]);
  };
  return { network, plc, partner, wait };
}

const receiveOne: Draw = (page) => {
  const { error, data } = page.add(fbox.receiveInteger, { enable: ENABLE }, { adjust: PARTNER });
  page.write(ERROR, error).write(R(20), data[0]);
};

function carriesData(master: Draw, more = {}) {
  const { plc, partner, wait } = connect(receiveOne, { master, ...more });
  partner.write("R 10", 42);
  wait();
  expect([plc.read("R 20"), plc.read(ERROR)]).toEqual([42, false]);
}

const rejection = (draw: Draw) =>
  compileFupla(createFupla("Net.fup").page("Net", draw).build()).diagnostics.map(
    ({ code, message }) => `${code} ${message}`,
  );
const float = (address: number) => defineSymbol(`Float${address}`, "R FLOAT");
const serialMaster =
  (baud: number): Draw =>
  (page) =>
    page.add(fbox.serialMaster, { clear: CLEAR }, { adjust: { channel: 1, baud } });

/** The adjust rows that PG5 saves, by box type. */
const PG5_ROWS: Readonly<Record<string, readonly string[]>> = {
  _COMSASM4: ["CAN %s =1", "MOD %s =2", "GWO %s =0", "RSTY %s =0:485", "BDR %s =9600:19200", "ADJ2 0 %1p =50:10"],
  _COMSTN2B: ["TIS %1p =50:5", "TIL %1p =300:40"],
  _COMRXI4Q: ["INI %s =0", "NOD %d =0", "STN %d =0:2", "MCC %s =4", "SRC %d =0:40", "LE %s =0"],
  _COMTXI4Q: ["INI %s =0:1", "NOD %d =0", "STN %d =0:2", "MCC %s =4", "SRC %d =0:60", "LE %s =0", "dt0 =0:5"],
  _COMTXB5: ["INI %s =0", "NOD %d =0", "STN %d =0:2", "MCC %s =2:3", "SRC %d =0:7", "LE %s =0"],
};

/** A page of S-Bus boxes with `rows` in the place of their own adjust rows. */
function meterFile(rows = PG5_ROWS): string {
  const file = pageFile((page) => {
    page.add(fbox.serialMaster, { clear: CLEAR }, { name: "Line" });
    const reference = "Line";
    const { online, lost } = page.add(fbox.sbusStation, { enable: ENABLE }, { reference, constants: { station: 2 } });
    page.write(F(20), online).write(F(21), lost);
    page.add(fbox.receiveRange, { enable: F(20) }, { reference, constants: { first: R(100), count: 2 } });
    page.add(fbox.sendRange, { enable: false }, { reference, constants: { first: R(200), count: 2 } });
    page.add(fbox.sendBinary, { enable: true, data: [F(10)] }, { reference });
    page.add(fbox.sasiDiagnostics, {}, { reference });
  });
  return new TextDecoder()
    .decode(file)
    .replace(/^av\d+=.*\r\n/gm, "")
    .replace(/^\[(\w+) \d+\]\r\n/gm, (head, macro) =>
      [head, ...(rows[macro] ?? []).map((row, n) => `av${n}=a ${row} \r\n`)].join(""),
    );
}

function connectMeter(rows = PG5_ROWS) {
  const network = new VirtualNetwork([
    program("Own", 1, { "Net.fup": meterFile(rows) }),
    program("Partner", 2, { "idle.src": IDLE }),
  ]);
  const [plc, partner] = network.devices.values();
  return { network, plc, partner };
}

const meterFindings = (rows = PG5_ROWS) => compileFupla(readFupla(meterFile(rows), "Net.fup").document).diagnostics;

export const COMMUNICATION: Behaviours = {
  etherMaster: {
    "keeps a failure until it is cleared"() {
      const { network, plc, wait } = connect(receiveOne);
      network.cut("Partner");
      wait(500);
      expect([plc.read(ERROR), plc.read(MASTER_ERROR)]).toEqual([true, true]);
      network.repair("Partner");
      wait();
      expect([plc.read(ERROR), plc.read(MASTER_ERROR)]).toEqual([false, true]);
      plc.write(CLEAR, true);
      wait();
      expect(plc.read(MASTER_ERROR)).toBe(false);
    },
    "gives its boxes the channel in turn"() {
      const { network, wait } = connect((page) => {
        for (const address of [1, 2, 3, 4])
          page.add(fbox.receiveInteger, { enable: true }, { adjust: { ...PARTNER, address } });
      });
      const asked: string[] = [];
      network.onTelegram(({ direction, text }) => direction === "request" && asked.push(text));
      wait(1000);
      expect(new Set(asked.slice(0, 4)).size).toBe(4);
      expect(asked.length).toBeGreaterThan(70);
      expect(asked).toEqual(asked.map((_, index) => asked[index % 4]));
    },
    "passes the turn of a box that is no longer called"() {
      const document = createFupla("Net.fup")
        .page("Always", (page) => {
          etherMaster(page);
          receiveOne(page);
          page.add(fbox.callPb, { enable: F(5) }, { constants: { block: 1 } });
        })
        .block("Sometimes", "PB 1")
        .page("Sometimes", (page) =>
          page.add(fbox.sendInteger, { enable: true, data: [R(0)] }, { adjust: { ...PARTNER, address: 11 } }),
        )
        .build();
      const network = new VirtualNetwork([
        program("Own", 1, { "Net.fup": writeFupla(document) }),
        program("Partner", 2, { "idle.src": IDLE }),
      ]);
      const [plc, partner] = network.devices.values();
      plc.write(ENABLE, true);
      for (let round = 1; round <= 8; round++) {
        plc.write("F 5", round % 2 === 1);
        plc.write("R 0", round);
        partner.write("R 10", round);
        network.advance(100 + 10 * round);
        expect(plc.read("R 20")).toBe(round);
        if (round % 2 === 1) expect(partner.read("R 11")).toBe(round);
      }
    },
    "shows a channel that cannot be assigned"() {
      const master: Draw = (page) =>
        page.write(MASTER_ERROR, page.add(fbox.etherMaster, { clear: true }, { adjust: { channel: 8 } }).error);
      const { network, plc } = connect(receiveOne, { master });
      network.advance(100);
      expect([plc.read(ERROR), plc.read(MASTER_ERROR), plc.history.length]).toEqual([true, true, 1]);
    },
  },
  profiMaster: {
    "carries data": () =>
      carriesData((page) => page.add(fbox.profiMaster, { clear: CLEAR }, { adjust: { channel: 10 } })),
  },
  serialMaster: {
    "carries data": () => carriesData(serialMaster(19_200)),
    "moves values with the parameters that PG5 saves"() {
      const { network, plc, partner } = connectMeter();
      plc.writeRange("R 200", [5, 6]);
      plc.write("F 10", true);
      partner.writeRange("R 40", [7, 8]);
      network.advance(300);
      expect([plc.read("R 100"), partner.read("R 60"), partner.read("F 7")]).toEqual([0, 0, false]);
      plc.write("R 200", 50);
      plc.write(ENABLE, true);
      network.advance(500);
      plc.write("R 200", 9);
      network.advance(500);
      expect([plc.readRange("R 100", 2), partner.readRange("R 60", 2), partner.read("F 7")]).toEqual([
        [7, 8],
        [50, 6],
        true,
      ]);
      expect([meterFindings(), plc.history]).toEqual([[], []]);
    },
    "takes the names in files of the first release"() {
      const partnerRows = ["Station =-1:2", "Node =-1", "Address =-1:40"];
      const { network, plc, partner } = connectMeter({
        _COMSASM4: ["Channel =-1:1", "Baud =9600:19200", "Mode =2"],
        _COMRXI4Q: partnerRows,
        _COMTXI4Q: partnerRows,
        _COMTXB5: [...partnerRows, "Io =0:1"],
      });
      plc.write("F 10", true);
      network.advance(300);
      expect(partner.read("O 40")).toBe(true);
    },
    "refuses a medium that is not established"() {
      const rows = { ...PG5_ROWS, _COMTXI4Q: ["STN =2", "MCC %s =4:7", "SRC =0"] };
      expect(meterFindings(rows)).toMatchObject([{ code: "fupla/fbox-rejected", origin: { boxType: "_COMTXI4Q" } }]);
    },
    "guesses no channel and no baud rate"() {
      expect(rejection((page) => page.add(fbox.serialMaster, { clear: CLEAR }))).toEqual([
        expect.stringMatching(/fbox-rejected.*parameter channel/),
      ]);
      expect(rejection(serialMaster(9601))).toEqual([expect.stringMatching(/fbox-rejected.*not 9601/)]);
    },
  },
  serialSlave: {
    "answers a master"() {
      const file = pageFile((page) =>
        page.add(fbox.serialSlave, { clear: CLEAR }, { adjust: { channel: 3, baud: 38_400 } }),
      );
      carriesData(serialMaster(38_400), { partnerFiles: { "Slave.fup": file } });
    },
  },
  sbusStation: {
    "tries a lost station after the short time, and later after the long one"() {
      const { network, plc } = connectMeter();
      const states = () => [plc.read("F 20"), plc.read("F 21")];
      let requests = 0;
      const requestsIn = (ms: number) => {
        requests = 0;
        network.advance(ms);
        return requests;
      };
      network.onTelegram(({ direction }) => direction === "request" && requests++);
      plc.write(ENABLE, true);
      network.advance(500);
      expect(states()).toEqual([true, false]);
      network.cut("Partner");
      const early = requestsIn(4000);
      network.advance(2000);
      expect(states()).toEqual([false, true]);
      // A try is three telegrams, and takes under a second.
      expect(early).toBeGreaterThanOrEqual(3 * 3);
      expect(requestsIn(4000)).toBeLessThanOrEqual(3);
      network.repair("Partner");
      network.advance(5000);
      expect(states()).toEqual([true, false]);
    },
    "reports a lost station, and leaves the channel to the others meanwhile"() {
      const { network, plc, partner, wait } = connect((page) => {
        for (const [station, enable] of [
          [2, ENABLE],
          [3, true],
        ] as const) {
          const name = `Station${station}`;
          const { online, lost } = page.add(
            fbox.sbusStation,
            { enable },
            { name, constants: { station }, adjust: { node: 22, pauseMs: 2000 } },
          );
          page.write(F(10 * station), online).write(F(10 * station + 1), lost);
          for (const first of [R(10 * station), R(10 * station + 1)]) {
            page.add(
              fbox.receiveRange,
              { enable: true },
              { reference: name, constants: { first, count: 1 }, adjust: { address: 10 } },
            );
          }
        }
      });
      const states = () => ["F 20", "F 21", "F 30", "F 31"].map((flag) => Number(plc.read(flag)));
      const asked: number[] = [];
      network.onTelegram(({ direction, station }) => direction === "request" && asked.push(station));
      partner.write("R 10", 42);
      wait(2000);
      expect([states(), plc.read("R 21")]).toEqual([[1, 0, 0, 1], 42]);
      expect(asked.filter((station) => station === 3)).toHaveLength(3);
      expect(asked.length).toBeGreaterThan(50);
      network.cut("Partner");
      wait(1000);
      expect(states()).toEqual([0, 1, 0, 1]);
      network.repair("Partner");
      wait(3000);
      expect(states()).toEqual([1, 0, 0, 1]);
      plc.write(ENABLE, false);
      wait();
      partner.write("R 10", 43);
      wait();
      expect(plc.read("R 21")).toBe(42);
    },
  },
  sasiDiagnostics: {
    "shows what went wrong"() {
      const { network, plc, wait } = connect((page) => {
        receiveOne(page);
        page.add(
          fbox.sasiDiagnostics,
          {},
          { statics: { Faults: defineSymbol("Faults", "R"), Flags: defineSymbol("Flags", "F", { count: 8 }) } },
        );
      });
      network.cut("Own");
      wait(100);
      expect(plc.readRange("Flags").map(Number)).toEqual([0, 0, 0, 1, 0, 1, 0, 0]);
      network.repair("Own");
      wait();
      expect(plc.read("Faults")).toBe((1 << 21) | (2 << 16));
    },
  },
  sendBinary: {
    "writes flags or outputs"() {
      const { plc, partner, wait } = connect((page) => {
        for (const io of [0, 1])
          page.add(fbox.sendBinary, { enable: ENABLE, data: [F(10), F(11), true] }, { adjust: { ...PARTNER, io } });
      });
      plc.write("F 10", true);
      wait();
      for (const first of ["F 10", "O 10"]) expect(partner.readRange(first, 4)).toEqual([true, false, true, false]);
    },
    "guesses no partner"() {
      const draw =
        (adjust: object): Draw =>
        (page) => {
          etherMaster(page);
          page.add(fbox.sendBinary, { enable: true, data: [true] }, { adjust });
        };
      for (const key of ["station", "node", "address"] as const) {
        const { [key]: _, ...others } = PARTNER;
        expect(rejection(draw(others))).toEqual([expect.stringMatching(`fbox-rejected.*parameter ${key}`)]);
      }
    },
  },
  receiveBinary: {
    "reads flags"() {
      const { plc, partner, wait } = connect((page) => {
        const { data } = page.add(fbox.receiveBinary, { enable: ENABLE }, { adjust: PARTNER, stretch: 2 });
        page.write(F(20), data[0]).write(F(21), data[1]);
      });
      partner.write("F 11", true);
      wait();
      expect(plc.readRange("F 20", 2)).toEqual([false, true]);
    },
  },
  sendInteger: {
    "sends the values of a pulse, once, while the channel is busy"() {
      const { network, plc, partner, wait } = connect((page) => {
        page.add(fbox.receiveInteger, { enable: true }, { adjust: { ...PARTNER, station: 9 } });
        page.add(fbox.sendInteger, { enable: F(5), data: [R(0), -7] }, { adjust: PARTNER });
      });
      const writes: string[] = [];
      network.onTelegram(({ text }) => text.startsWith("write") && writes.push(text));
      wait(30);
      for (const [enabled, value] of [
        [true, 5],
        [false, 6],
      ] as const) {
        plc.write("F 5", enabled);
        plc.write("R 0", value);
        wait(10);
      }
      wait(1000);
      expect([partner.readRange("R 10", 2), writes]).toEqual([[5, -7], ["write R 10..11"]]);
    },
  },
  receiveInteger: {
    "keeps the last good value"() {
      const { network, plc, partner, wait } = connect(receiveOne);
      partner.write("R 10", -42);
      wait();
      network.cut("Partner");
      wait(500);
      expect([plc.read("R 20"), plc.read(ERROR)]).toEqual([-42, true]);
    },
  },
  sendFloat: {
    "writes FFP"() {
      const { partner, wait } = connect((page) =>
        page.add(fbox.sendFloat, { enable: ENABLE, data: [21.5] }, { adjust: PARTNER }),
      );
      wait();
      expect(partner.read({ ...R(10), format: "ffp" })).toBe(21.5);
    },
  },
  receiveFloat: {
    "reads FFP"() {
      const { plc, partner, wait } = connect((page) =>
        page.write(float(1), page.add(fbox.receiveFloat, { enable: ENABLE }, { adjust: PARTNER }).data[0]),
      );
      partner.write({ ...R(10), format: "ffp" }, -0.25);
      wait();
      expect(plc.read("Float1")).toBe(-0.25);
    },
  },
  sendRange: {
    "writes registers to counters"() {
      const options = { constants: { first: R(100), count: 3 }, adjust: { ...PARTNER, address: 50, counters: 1 } };
      const { plc, partner, wait } = connect((page) => page.add(fbox.sendRange, { enable: ENABLE }, options));
      plc.writeRange("R 100", [1, 2, 3, 4]);
      wait();
      expect(partner.readRange("C 50", 4)).toEqual([1, 2, 3, 0]);
    },
  },
  receiveRange: {
    "reads 32 registers"() {
      const { plc, partner, wait } = connect((page) =>
        page.add(fbox.receiveRange, { enable: ENABLE }, { constants: { first: R(100), count: 32 }, adjust: PARTNER }),
      );
      partner.writeRange("R 41", [7, 8]);
      wait();
      expect(plc.readRange("R 131", 2)).toEqual([7, 0]);
    },
  },
  sendDataBlock: {
    "writes a part of a DB"() {
      const { partner, wait } = connectBlocks(fbox.sendDataBlock);
      wait();
      expect(partner.readDataBlock(4000)).toEqual([1, 6, 7, 4]);
    },
  },
  receiveDataBlock: {
    "reads a part of a DB"() {
      const { plc, wait } = connectBlocks(fbox.receiveDataBlock);
      wait();
      expect(plc.readDataBlock(4001)).toEqual([5, 2, 3, 8]);
    },
  },
};

function connectBlocks(box: typeof fbox.sendDataBlock) {
  const constants = { db: defineSymbol("Recipe", "DB", { scope: "external" }), count: 2 };
  const draw: Draw = (page) =>
    page.add(box, { enable: ENABLE }, { constants, adjust: { ...PARTNER, address: 4000, element: 1 } });
  return connect(draw, { il: "Recipe PEQU DB 4001\nDB Recipe [4] 5, 6, 7, 8" });
}
