import type { CodeTable } from "./code-table.ts";

export const SBUS_CODES = {
  "sbus/invalid-url": { kind: "failure", summary: "A connection URL is malformed or has an unknown parameter." },
  "sbus/open-failed": { kind: "failure", summary: "A socket, port or device could not be opened." },
  "sbus/missing-driver": { kind: "failure", summary: "The optional package serialport or usb is not installed." },
  "sbus/unsupported-mode": { kind: "failure", summary: "The port cannot signal parity or break mode. Use data mode." },
  "sbus/timeout": {
    kind: "failure",
    summary: "No answer came. Check the address, station number, baud rate and mode.",
  },
  "sbus/refused": { kind: "failure", summary: "The station answered with a NAK; `details.nak` has its code." },
  "sbus/bad-answer": { kind: "failure", summary: "The answer's type, length or content does not fit the request." },
  "sbus/bad-request": { kind: "failure", summary: "Bytes are not a well-formed request of a known command." },
  "sbus/outcome-unknown": {
    kind: "failure",
    summary: "A write or command was sent but not acknowledged. It may or may not have been executed.",
  },
  "sbus/disconnected": { kind: "failure", summary: "The port or connection was lost. The next call opens it again." },
  "sbus/station-offline": { kind: "failure", summary: "A poll was skipped because the station has stopped answering." },
  "sbus/closed": { kind: "failure", summary: "The client was closed." },
  "sbus/queue-full": { kind: "failure", summary: "More requests are waiting than `maxQueue` allows." },
  "sbus/read-only": { kind: "failure", summary: "The client is read-only, or the address is an input." },
  "sbus/experimental": {
    kind: "failure",
    summary: "The command's layout is unconfirmed. Set the option `experimental` to send it to a real PCD.",
  },
  "sbus/not-virtual": { kind: "failure", summary: "Only the virtual PCD answers this command. It was not sent." },
  "sbus/program-changed": { kind: "failure", summary: "The PCD holds another program than the one that was pinned." },
  "sbus/unknown-meter": {
    kind: "failure",
    summary: "A name or a station is not an energy meter with known registers.",
  },
  "sbus/bad-capture": { kind: "error", summary: "A capture is neither pcap, pcapng nor hex, or is cut short." },
  "sbus/skipped-packets": {
    kind: "warning",
    summary: "Packets of a capture that may be S-Bus could not be read, and were left out.",
  },
} as const satisfies CodeTable<"sbus">;
