import { Buffer } from "node:buffer";
import { createDiagnostic, type Diagnostic, decodeText, hasErrors, requireBytes, splitLines } from "@pcd-sdk/core";
import { DataModeReader, START } from "../framing/data-mode.ts";
import { decodeDatagram } from "../framing/ether.ts";
import type { Frame } from "../framing/framing.ts";
import { dataLengthFor } from "../framing/reader.ts";
import { type CapturedExchange, Conversation, type Sighting } from "./conversation.ts";
import { datagramIn } from "./packets.ts";
import { type PacketFile, readPackets } from "./pcap.ts";

/** The result of {@link readCapture}. */
export interface ReadCaptureResult {
  readonly exchanges: readonly CapturedExchange[];
  readonly diagnostics: readonly Diagnostic[];
}

/** The direction and zero offset that text2pcap takes in front of a packet. */
const TEXT2PCAP_PREFIX = /^\s*(?:[IO<>]\s+(?:0{6}\s+(?=\S\S\s))?|0{6}\s+(?=\S\S\s))/;
const SEPARATORS = /[\s,;:"-]+/;
const MOST_LISTED = 5;

class Collector {
  readonly conversation = new Conversation();
  readonly skipped = new Map<string, number[]>();

  add(frame: Frame | undefined, sighting: Sighting): void {
    if (frame && this.conversation.add(frame, sighting)) return;
    const cause = frame ? "answers to no open request" : "not intact S-Bus";
    const positions = this.skipped.get(cause) ?? [];
    positions.push(sighting.position);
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
 */
export function readCapture(content: Uint8Array | string, fileName: string): ReadCaptureResult {
  const bytes = typeof content === "string" ? Buffer.from(content) : requireBytes("A capture", content);
  const collector = new Collector();
  const packets = readPackets(bytes);
  const errors = packets ? collectPackets(packets, fileName, collector) : collectHex(bytes, fileName, collector);
  const warnings = collector.warnings(fileName, packets ? "packet" : "line");
  return { exchanges: collector.conversation.exchanges, diagnostics: [...errors, ...warnings] };
}

function collectPackets({ packets, isComplete }: PacketFile, file: string, collector: Collector): Diagnostic[] {
  for (const [i, { time, linkType, bytes }] of packets.entries()) {
    const datagram = datagramIn(bytes, linkType);
    collector.add(datagram && decodeDatagram(datagram.payload), {
      position: i + 1,
      time,
      from: datagram?.from,
      to: datagram?.to,
    });
  }
  const message = `The capture is cut short or damaged after packet ${packets.length}`;
  return isComplete ? [] : [createDiagnostic("sbus/bad-capture", message, { file, line: 1, column: 1 })];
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
    const bytes = Buffer.from(words.join("").replace(/0x/gi, ""), "hex");
    const frame = decodeDatagram(bytes);
    if (!frame && (serial.isReceiving || bytes.includes(START))) serial.push(bytes);
    else if (bytes.length > 0) collector.add(frame, { position });
  }
  serial.silence();
  if (serial.isReceiving) collector.add(undefined, { position });
  return diagnostics;
}
