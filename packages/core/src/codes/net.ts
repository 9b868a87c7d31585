import type { CodeTable } from "./code-table.ts";

export const NET_CODES = {
  "net/unknown-device": {
    kind: "failure",
    summary: "The network has no device, or the PCD no remote I/O station, of that name.",
  },
  "net/duplicate-device": { kind: "failure", summary: "Two devices of a virtual network have the same name." },
} as const satisfies CodeTable<"net">;
