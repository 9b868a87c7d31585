// The plant side: virtual PCDs on loopback, and the .map file that their programmer would hand over.
import { readFileSync } from "node:fs";
import { buildSources } from "@pcd-sdk/build";
import { renderDiagnostics } from "@pcd-sdk/core";
import type { Server } from "@pcd-sdk/sbus";
import { writeMap } from "@pcd-sdk/symbols";
import { serve, VirtualPcd } from "@pcd-sdk/vm";

export async function startPlant(
  stations: readonly number[],
): Promise<{ servers: Pick<Server, "url" | "close">[]; mapFile: Uint8Array }> {
  const result = buildSources({ "tank.src": readFileSync(new URL("tank.src", import.meta.url)) });
  if (!result.ok) throw new Error(renderDiagnostics(result.diagnostics));
  const serving = stations.map((station) =>
    serve(new VirtualPcd(result.program), `udp://127.0.0.1:0?station=${station}`),
  );
  return { servers: await Promise.all(serving), mapFile: Buffer.from(writeMap(result.map)) };
}
