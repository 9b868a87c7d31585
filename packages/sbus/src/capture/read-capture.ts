import { createDiagnostic, type Diagnostic, decodeText, hasErrors, requireBytes, splitLines } from "@pcd-sdk/core";
import { encodeUtf8, fromHex } from "@pcd-sdk/core/internal";
import { DataModeReader, START } from "../framing/data-mode.ts";
import { decodeDatagram, ETHER_PORT, hasEtherHeader } from "../framing/ether.ts";
import type { Frame } from "../framing/framing.ts";
import { dataLengthFor } from "../framing/reader.ts";
import { type CapturedExchange, Conversation, type Sighting } from "./conversation.ts";
import { ipIn } from "./links.ts";
import { type Datagram, datagramIn } from "./packets.ts";
import { type Packet, readPackets } from "./pcap.ts";
import { unpack } from "./unpack.ts";

/** The result of {@link readCapture}. */
export interface ReadCaptureResult {
  readonly exchanges: readonly CapturedExchange[];
  /** How many packets belong to other protocols. They are no cause for a warning. */
  readonly otherPackets: number;
  readonly diagnostics: readonly Diagnostic[];
}

/** The direction and zero offset that text2pcap takes in front of a packet. */
const TEXT2PCAP_PREFIX = /^\s*(?:[IO<>]\s+(?:0{6}\s+(?=\S\S\s))?|0{6}\s+(?=\S\S\s))/;
const SEPARATORS = /[\s,;:"-]+/;
const MOST_LISTED = 5;

class Collector {
  readonly conversation = new Conversation();
  readonly skipped = new Map<string, number[]>();
  otherPackets = 0;

  add(frame: Frame | undefined, sighting: Sighting): void {
    if (frame && this.conversation.add(frame, sighting)) return;
    this.skip(frame ? "answers to no open request" : "not intact S-Bus", sighting.position);
  }

  skip(cause: string, position: number): void {
    const positions = this.skipped.get(cause) ?? [];
    positions.push(position);
    this.skipped.set(cause, positions);
  }

  warnings(file: string, unit: "packet" | "line"): Diagnostic[] {
    return Array.from(this.skipped, ([cause, positions]) => {
      const listed = `${positions.slice(0, MOST_LISTED).join(", ")}${positions.length > MOST_LISTED ? ", ..." : ""}`;
      const at = { file, line: unit === "line" ? (positions[0] ?? 1) : 1, column: 1 };
      return createDiagnostic(
        "sbus/skipped-packets",
        `${positions.length} left out as ${cause}: ${unit} ${listed}`,
        at,
      );
    });
  }
}

/**
 * Reads Ether-S-Bus from a pcap or pcapng file, on any port. Any other file is read as hex: an Ether-S-Bus datagram on
 * each line, or the bytes of a serial line in data or secure mode, broken into lines anywhere. `#` starts a comment.
 * Each kind may be gzipped.
 */
export function readCapture(content: Uint8Array | string, fileName: string): ReadCaptureResult {
  const given = typeof content === "string" ? encodeUtf8(content) : requireBytes("A capture", content);
  const { bytes, problem } = unpack(given);
  const collector = new Collector();
  const file = readPackets(bytes);
  if (file) collectPackets(file.packets, collector);
  const errors = file ? [] : collectHex(bytes, fileName, collector);
  const damage =
    file?.isComplete === false ? `The capture is cut short or damaged after packet ${file.packets.length}` : problem;
  const start = { file: fileName, line: 1, column: 1 };
  const diagnostics = [
    ...(damage ? [createDiagnostic("sbus/bad-capture", damage, start)] : []),
    ...errors,
    ...collector.warnings(fileName, file ? "packet" : "line"),
  ];
  return { exchanges: collector.conversation.exchanges, otherPackets: collector.otherPackets, diagnostics };
}

function collectPackets(packets: readonly Packet[], collector: Collector): void {
  const stations = new Set<string>();
  const isMeantAsSbus = ({ from, to, payload, length }: Datagram): boolean =>
    [from, to].some((end) => end.endsWith(`:${ETHER_PORT}`) || stations.has(end)) || hasEtherHeader(payload, length);
  for (const [i, { time, linkType, bytes }] of packets.entries()) {
    const position = i + 1;
    const ip = ipIn(bytes, linkType);
    const datagram = ip && datagramIn(ip);
    const frame = datagram && decodeDatagram(datagram.payload);
    if (frame) stations.add(frame.reply ? datagram.from : datagram.to);
    if (!ip) collector.skip(`of link type ${linkType}, which is not read`, position);
    else if (!datagram || !(frame || isMeantAsSbus(datagram))) collector.otherPackets++;
    else if (datagram.payload.length < datagram.length)
      collector.skip("cut off by the snapshot length or by fragmentation", position);
    else collector.add(frame, { position, time, from: datagram.from, to: datagram.to });
  }
}

function collectHex(content: Uint8Array, file: string, collector: Collector): readonly Diagnostic[] {
  const { text, diagnostics } = decodeText(content, file);
  if (hasErrors(diagnostics)) return diagnostics;
  let position = 0;
  const serial = new DataModeReader((frame) => {
    collector.add(frame, { position });
    const request = collector.conversation.lastRequest;
    if (request) serial.dataLength = dataLengthFor(request);
  });
  for (const line of splitLines(text)) {
    position++;
    const words = line.replace(/#.*/, "").replace(TEXT2PCAP_PREFIX, "").split(SEPARATORS).filter(Boolean);
    const bad = words.find((word) => !/^(0x)?[\da-f]+$/i.test(word) || word.length % 2 !== 0);
    if (bad !== undefined) {
      const at = { file, line: position, column: line.indexOf(bad) + 1, length: bad.length };
      return [
        createDiagnostic("sbus/bad-capture", `"${bad.slice(0, 20)}" is not bytes in hex, and the file is not pcap`, at),
      ];
    }
    const bytes = fromHex(words.join("").replace(/0x/gi, ""));
    const frame = decodeDatagram(bytes);
    if (!frame && (serial.isReceiving || bytes.includes(START))) serial.push(bytes);
    else if (bytes.length > 0) collector.add(frame, { position });
  }
  serial.silence();
  if (serial.isReceiving) collector.add(undefined, { position });
  return diagnostics;
}
