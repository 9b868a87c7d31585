import { decodeFfp, encodeFfp } from "@pcd-sdk/core";
import { decodeProgramInfo } from "@pcd-sdk/core/internal";
import { decodeAnswer, decodeRequest, encodeAnswer, encodeRequest, FRAMINGS, readCapture } from "@pcd-sdk/sbus";
import { describe, expect, test } from "vitest";
import { publicDataMissing, readPublicData } from "../../../test/support/public-data.ts";
import { ipIn } from "../src/capture/links.ts";
import { datagramIn } from "../src/capture/packets.ts";
import { readPackets } from "../src/capture/pcap.ts";
import { decodeFdl, encodeFdl } from "../src/fdl/frames.ts";
import { crc16 } from "../src/framing/framing.ts";
import { decodeIdentity, encodeIdentity } from "../src/protocol/identity.ts";
import { bytes, hex } from "./support/plant.ts";

const vectors = () => JSON.parse(new TextDecoder().decode(readPublicData("sbus/vectors.json")));

/** Decodes both frames into typed values, and checks that those encode to the same bytes. */
function roundTrip(framing, requestHex, responseHex) {
  const telegram = framing.decodeRequest(bytes(requestHex));
  const request = decodeRequest(telegram.body);
  expect(hex(framing.encodeRequest({ ...telegram, body: encodeRequest(request) }))).toBe(requestHex);
  if (!responseHex) return { telegram, request };
  const reply = framing.decodeReply(bytes(responseHex), telegram);
  const result = reply.code > 0 ? undefined : decodeAnswer(request, reply);
  expect(hex(framing.encodeReply(result === undefined ? reply : encodeAnswer(request, result), telegram))).toBe(
    responseHex,
  );
  return { telegram, request, reply, result };
}

/** Our values under the names that the vectors use. */
function facts({ request, reply, result }) {
  const isBytes = result instanceof Uint8Array;
  const text = isBytes ? Buffer.from(result).toString("latin1") : undefined;
  const [year, month, day, hour, minute, second] = (result?.time?.slice(2).split(/\D/) ?? []).map(Number);
  const identity = isBytes ? decodeIdentity(result) : undefined;
  return {
    ...{ year, month, day, hour, minute, second, address: request.line, text: text?.replace(/\0+$/, "") },
    ...{ value: result, line: result, size: result, values: result, status: String(result).charAt(0).toUpperCase() },
    ...request,
    ...(request.command === "readBlockAddress" && { line: result }),
    ...(typeof result === "object" && result),
    ack: reply?.code,
    lastByte: result?.cpu,
    flags: result?.accu + 2 * result?.error + 4 * result?.negative + 8 * result?.zero,
    blockNumber: request.block ?? result?.block,
    bytes: hex(request.bytes ?? (isBytes ? result : [])),
    data: isBytes && hex(result),
    module: text?.slice(4, 12),
    mac: identity?.mac,
    strings: identity && [
      identity.product,
      identity.firmware,
      identity.hardware,
      identity.manufactured,
      identity.bootLoader,
    ],
  };
}

describe.skipIf(publicDataMissing)("public vectors", () => {
  test("every Ether-S-Bus exchange has the recorded meaning and encodes back", () => {
    const { ether } = vectors();
    expect(ether.length).toBeGreaterThan(45);
    for (const { request, response, decoded, station, sequence, meaning } of ether) {
      const exchange = roundTrip(FRAMINGS.ether, request, response);
      expect(exchange.telegram).toMatchObject({ station, sequence });
      expect(facts(exchange), meaning).toMatchObject(decoded);
    }
  });

  test.each([
    ["serialDataMode", "data"],
    ["serialParityOrBreakMode", "parity"],
  ])("%s", (group, mode) => {
    for (const {
      request,
      response,
      decoded: { unescaped: _, ...decoded },
    } of vectors()[group]) {
      const anyWrite = vectors().serialDataMode[3].request;
      expect(facts(roundTrip(FRAMINGS[mode], request ?? anyWrite, response))).toMatchObject(decoded);
    }
  });

  test("CRC, bit packing, FFP and FDL", () => {
    const { crc, bitPacking, ffp, fdl } = vectors();
    for (const each of crc) expect(crc16(bytes(each.data)).toString(16)).toBe(each.crc);
    const [{ writeBody, readBody, readData }] = bitPacking;
    const values = [1, 0, 1, 1, 0, 0, 0, 1, 0, 1];
    expect(hex(encodeRequest({ command: "writeMedia", type: "F", address: 8, values }))).toBe(writeBody.slice(2));
    expect(decodeAnswer(decodeRequest(bytes(readBody.slice(2))), { kind: "data", data: bytes(readData) })).toEqual(
      values,
    );
    for (const each of ffp.values) {
      expect(encodeFfp(each.input) >>> 0).toBe(Number.parseInt(each.hex, 16));
      expect(decodeFfp(Number.parseInt(each.hex, 16))).toBe(each.exact);
    }
    for (const { frame } of fdl) expect(hex(encodeFdl(decodeFdl(bytes(frame))))).toBe(frame);
    expect(decodeFdl(bytes(fdl[3].frame))).toMatchObject({
      from: 1,
      to: 2,
      toSap: 20,
      fromSap: 21,
      data: bytes("010203"),
    });
  });

  test("identity and program information of a PCD1.M2220", () => {
    const result = (meaning) => {
      const { request, response } = vectors().ether.find((each) => each.meaning.startsWith(meaning));
      return roundTrip(FRAMINGS.ether, request, response).result;
    };
    const identity = result("System information 6");
    expect(hex(encodeIdentity(decodeIdentity(identity)).subarray(8))).toBe(hex(identity.subarray(8)));
    expect(decodeProgramInfo(result("DBX 6, 32 words"))).toMatchObject({
      PG5Version: "V2.2.230",
      PcdType: "PCD1.M2220",
    });
  });

  test("every datagram of the PCD2.M480 capture encodes back", () => {
    const file = readPublicData("sbus/sbus.pcap");
    const payloads = readPackets(file)
      .packets.flatMap((packet) => datagramIn(ipIn(packet.bytes, packet.linkType))?.payload ?? [])
      .map(hex);
    const isAnswer = (payload) => payload !== undefined && payload.slice(16, 18) !== "00";
    let checked = 0;
    for (const [i, payload] of payloads.entries()) {
      if (isAnswer(payload)) continue;
      const answer = isAnswer(payloads[i + 1]) ? payloads[i + 1] : undefined;
      roundTrip(FRAMINGS.ether, payload, answer);
      checked += answer ? 2 : 1;
    }
    expect(checked).toBe(payloads.length);
    const { exchanges } = readCapture(file, "sbus.pcap");
    expect(exchanges.reduce((sum, each) => sum + each.attempts + (each.reply ? 1 : 0), 0)).toBe(checked);
    expect(exchanges.find((each) => each.position === 866)).toMatchObject({ attempts: 3, telegram: { station: 13 } });
  });
});
