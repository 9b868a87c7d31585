import type { CodeTable } from "./code-table.ts";

export const NET_CODES = {} as const satisfies CodeTable<"net">;
