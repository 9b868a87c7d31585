import { connect, openGateway, openServer } from "@pcd-sdk/sbus";
import { describe, expect, test } from "vitest";
import { closing, createPlant, sequence, servePlant } from "./support/plant.ts";
import { scriptedStation } from "./support/scripted-station.ts";

const NAK = { kind: "ack", code: 1 };
const fails = (work, code, text) =>
  expect(work).rejects.toMatchObject({ code, message: expect.stringContaining(text) });

describe("a station without multi-media", () => {
  test.each(["refuses", "ignores"])("that %s it is asked once, and read in the fewest other telegrams", async (how) => {
    const { url } = await scriptedStation(({ telegram, send }) => {
      if (telegram.body[0] !== 0x13) send();
      else if (how === "refuses") send(NAK);
    });
    const client = closing(await connect(url, { multiMedia: true, experimental: true, timeoutMs: 20, retries: 10 }));
    const addresses = [...sequence(16, (i) => 2 * i), 500];
    const references = addresses.map((address) => `R ${address}`);
    expect([await client.readMany(references), client.counters.requests]).toEqual([addresses, 3]);
    expect([await client.readMany(references), client.counters.requests]).toEqual([addresses, 5]);
  });
});

test("a write that is refused after a lost answer says that it may have been executed", async () => {
  const { url } = await scriptedStation(({ count, send, execute }) => (count === 1 ? execute() : send(NAK)));
  const client = closing(await connect(url, { timeoutMs: 20, retries: 1000 }));
  await fails(client.write("R 1", 5), "sbus/refused", "may have been executed");
});

describe("an error says what to do about", () => {
  test("a wrong station", async () => {
    const { server } = await servePlant();
    const client = closing(await connect(server.url, { timeoutMs: 5 }));
    await fails(client.forStation(11).read("R 0"), "sbus/timeout", "check the station number");
  });

  test.skipIf(process.platform === "win32")("a wrong port", async () => {
    const { server } = await servePlant();
    const client = closing(await connect(server.url, { timeoutMs: 5 }));
    await server.close();
    await fails(client.read("R 0"), "sbus/timeout", "nothing listens on UDP port");
  });

  test("a port in use", async () => {
    const { server } = await servePlant();
    await fails(openServer(server.url, createPlant()), "sbus/open-failed", "choose another port");
  });

  test("a gateway that forwards to itself", async () => {
    const { server } = await servePlant();
    const routes = [{ first: 10, last: 10, target: server.url }];
    await fails(openGateway(server.url, routes), "core/invalid-argument", "leads back to the gateway");
  });
});
