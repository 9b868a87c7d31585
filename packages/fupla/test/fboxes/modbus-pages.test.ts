// Pages with Modbus boxes from end to end: saved as files, built, and run against each other and against mbpoll.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { buildSources } from "@pcd-sdk/build";
import { F, R, renderDiagnostics } from "@pcd-sdk/core";
import { serveModbus, VirtualNetwork, VirtualPcd } from "@pcd-sdk/vm";
import { describe, expect, it, onTestFinished } from "vitest";
import { systemProgram } from "../../../../test/support/system-program.ts";
import { compileFupla, defineSymbol, fbox, readFupla, writeFupla } from "../../src/index.ts";
import { type Draw, modbusPage } from "../support/modbus.ts";

const mbpoll = systemProgram("mbpoll");
const UNIT = 3;
const PARTNER_ERROR = F(0);

function program(name: string, draw: Draw) {
  const built = buildSources({ "Modbus.fup": writeFupla(modbusPage(draw)) }, { name });
  if (!built.ok) throw new Error(renderDiagnostics(built.diagnostics));
  return built.program;
}

/** Holding registers 100.. are R 300.., 200.. two floats, and coils 10.. are F 400... */
const server = (isSerial: boolean) =>
  program("Server", (page) => {
    const unit = UNIT;
    if (isSerial) page.add(fbox.modbusSerialServer, {});
    else page.add(fbox.modbusIpServer, {});
    page.add(fbox.modbusServerUnit, { clear: false }, { adjust: { unit, defaultMapping: 0 } });
    page.add(fbox.modbusMapInteger, {}, { adjust: { unit, address: 100, count: 20, first: 300, length: 20 } });
    page.add(fbox.modbusMapFloat, {}, { adjust: { unit, address: 200, count: 4, first: 320, length: 2 } });
    page.add(fbox.modbusMapBinary, {}, { adjust: { unit, address: 10, count: 8, first: 400, length: 8 } });
  });

const client = (isSerial: boolean) =>
  program("Client", (page) => {
    if (isSerial) page.add(fbox.modbusSerialClient, { clear: false });
    else page.add(fbox.modbusIpClient, { clear: false });
    const adjust = { unit: UNIT, ipAddress: "127.0.0.2" } as const;
    page.write(PARTNER_ERROR, page.add(fbox.modbusPartner, { enable: true, clear: false }, { adjust }).error);
    for (const [box, first, address] of [
      [fbox.modbusWriteInteger, R(10), 100],
      [fbox.modbusReadInteger, R(11), 101],
      [fbox.modbusWriteFloat, defineSymbol("Sent", "R FLOAT"), 200],
      [fbox.modbusReadFloat, defineSymbol("Received", "R FLOAT"), 202],
      [fbox.modbusWriteBinary, F(10), 10],
      [fbox.modbusReadBinary, F(11), 11],
    ] as const) {
      page.add(box, { enable: true }, { constants: { first, count: 1 }, adjust: { address } });
    }
  });

const float = (address: number) => ({ type: "R", address, format: "ffp" }) as const;

it.each(["TCP", "RTU"])("moves values between a client page and a server page over %s", (link) => {
  const network = new VirtualNetwork([server(link === "RTU"), client(link === "RTU")]);
  const [there, here] = network.devices.values();
  here.write("R 10", -215);
  here.write("Sent", 21.5);
  here.write("F 10", true);
  there.write("R 301", -40);
  there.write(float(321), -0.75);
  there.write("F 401", true);
  network.advance(1000);
  expect([there.read("R 300"), there.read(float(320)), there.read("F 400")]).toEqual([-215, 21.5, true]);
  expect([here.read("R 11"), here.read("Received"), here.read("F 11")]).toEqual([-40, -0.75, true]);
  expect([here.read(PARTNER_ERROR), here.history, there.history]).toEqual([false, [], []]);

  network.cut("Server");
  there.write("R 301", 8);
  network.advance(5000);
  expect([here.read(PARTNER_ERROR), here.read("R 11")]).toEqual([true, -40]);
  network.repair("Server");
  network.advance(5000);
  expect(here.read("R 11")).toBe(8);
});

it.skipIf(mbpoll.missing)("lets mbpoll read and write a server page", async () => {
  const plc = new VirtualPcd(server(false));
  plc.write("R 301", 1234);
  plc.write("F 402", true);
  const served = await serveModbus(plc, "tcp://127.0.0.1:0");
  onTestFinished(() => served.close());
  const poll = async (options: string, ...values: string[]) => {
    const args = `-1 -0 -B -o 10 -a ${UNIT} ${options} -p ${new URL(served.url).port} 127.0.0.1`.split(" ");
    const { stdout } = await promisify(execFile)(mbpoll.path, [...args, ...values]);
    return Array.from(stdout.matchAll(/^\[\d+\]:\s+(\S+)/gm), ([, value]) => Number(value));
  };
  await poll("-t 4 -r 100", "65534");
  await poll("-t 4:float -r 202", "1.25");
  await poll("-t 0 -r 10", "1");
  expect([plc.read("R 300"), plc.read(float(321)), plc.read("F 400")]).toEqual([-2, 1.25, true]);
  expect(await poll("-t 4 -r 100 -c 2")).toEqual([65_534, 1234]);
  expect(await poll("-t 0 -r 10 -c 3")).toEqual([1, 0, 1]);
  await expect(poll("-t 4 -r 120")).rejects.toThrow(/Illegal data address/);
});

describe("adjust values", () => {
  const partner = (ipAddress: string) =>
    modbusPage((page) =>
      page.add(fbox.modbusPartner, { enable: true, clear: false }, { adjust: { ipAddress } as never }),
    );
  const text = (document: ReturnType<typeof modbusPage>) => new TextDecoder().decode(writeFupla(document));
  const serial = (baud: number) =>
    modbusPage((page) => page.add(fbox.modbusSerialClient, { clear: false }, { adjust: { baud } }));

  it("saves an IP address as PG5 does", () => {
    expect(text(partner("192.168.1.1"))).toContain("IPA %0i =0:-1062731519");
  });

  it.each(["192.168.1", "192.168.1.256", "meter.local"])("refuses the IP address %s", (address) => {
    expect(() => partner(address)).toThrow(
      expect.objectContaining({ code: "fupla/invalid-page", message: expect.stringContaining(`not ${address}`) }),
    );
  });

  it("refuses a value that is not in the list, in code and in a file", () => {
    expect(() => serial(9601)).toThrow(expect.objectContaining({ code: "fupla/invalid-page" }));
    const { document } = readFupla(text(serial(19_200)).replace(":19200", ":9601"), "Modbus.fup");
    expect(compileFupla(document).diagnostics).toMatchObject([
      { code: "fupla/adjust-out-of-range", origin: { box: 1 }, message: expect.stringContaining("one of 1200, 2400") },
    ]);
  });
});
