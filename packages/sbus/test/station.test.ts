import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createStation, decodeAnswer, encodeRequest, FRAMINGS } from "@pcd-sdk/sbus";
import { expect, test } from "vitest";
import { withCrc } from "../src/framing/framing.ts";
import { closing, createPlant, sequence, servePlant } from "./support/plant.ts";

const WRITE = { command: "writeMedia", type: "R", address: 1, values: [9] };
const READ = { command: "readMedia", type: "R", address: 1, count: 1 };
const STOP = { command: "stop", cpu: "all" };

function ask(plant, options, request) {
  const reply = createStation(plant, options).answer({ station: 0, body: encodeRequest(request) });
  return reply.code > 0 ? `NAK ${reply.code}` : decodeAnswer(request, reply);
}

test("the reduced protocol and a password leave the media and refuse the rest", () => {
  const requests = [WRITE, { command: "readDisplay" }, STOP, { command: "readProgramLines", line: 0, count: 1 }];
  const answers = (plant, options) => requests.map((request) => ask(plant, options, request));
  expect(answers(createPlant(), {})).toEqual([true, 4711, true, [0]]);
  expect(answers(createPlant(), { protocol: "reduced" })).toEqual([true, 4711, "NAK 3", "NAK 3"]);
  expect(answers(createPlant({ isLocked: () => true }), {})).toEqual([true, 4711, "NAK 2", "NAK 2"]);
});

test("a read-only station lets no change reach its backend", () => {
  const plant = createPlant();
  for (const request of [
    WRITE,
    STOP,
    { command: "triggerXob", xob: 17 },
    { command: "multiMedia", parts: [READ, WRITE] },
  ]) {
    expect(ask(plant, { readOnly: true }, request)).toBe("NAK 1");
  }
  expect(plant.requests).toEqual([]);
});

test("what is beyond the media or the station's limit is refused before the backend", () => {
  const plant = createPlant();
  for (const request of [
    { ...WRITE, address: 16_383, values: [1, 2] },
    { ...WRITE, type: "C", values: [-1] },
    { ...READ, count: 21 },
  ]) {
    expect(ask(plant, { maxWords: 20 }, request)).toBe("NAK 1");
  }
  expect(plant.requests).toEqual([]);
});

test("a backend that fails or answers too little gives a NAK", () => {
  const errors = [];
  const plant = createPlant({ readMedia: () => [], readDisplay: () => JSON.parse("{") });
  const options = { onError: (error) => errors.push(error.name) };
  const requests = [READ, { ...READ, type: "F" }, { command: "readDisplay" }];
  expect([requests.map((request) => ask(plant, options, request)), errors]).toEqual([
    ["NAK 1", "NAK 1", "NAK 1"],
    ["SyntaxError"],
  ]);
});

test("a truncated, oversized or mis-addressed datagram neither stops the station nor changes its memory", async () => {
  const { server, client, plant } = await servePlant();
  const body = encodeRequest(WRITE);
  const good = FRAMINGS.ether.encodeRequest({ station: 10, body });
  const patched = (at, value) => withCrc(good.subarray(0, -2).map((byte, i) => (i === at ? value : byte)));
  const datagrams = [
    ...sequence(good.length, (length) => good.subarray(0, length)),
    ...sequence(body.length, (length) => FRAMINGS.ether.encodeRequest({ station: 10, body: body.subarray(0, length) })),
    ...[1, 4, 8000].map((extra) =>
      FRAMINGS.ether.encodeRequest({ station: 10, body: Buffer.concat([body, Buffer.alloc(extra)]) }),
    ),
    Buffer.concat([good, Buffer.alloc(1)]),
    ...[
      [3, 99],
      [4, 2],
      [5, 1],
      [8, 1],
      [9, 11],
      [9, 254],
    ].map(([at, value]) => patched(at, value)),
  ];
  const socket = closing(createSocket("udp4"));
  socket.connect(Number(new URL(server.url).port), "127.0.0.1");
  await once(socket, "connect");
  for (const datagram of datagrams) await new Promise((resolve) => socket.send(datagram, resolve));
  expect(await client.read("R 1")).toBe(0);
  expect(plant.requests).toEqual([READ]);
});
