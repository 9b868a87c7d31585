// The SCADA side. It needs the program's .map file, and no compiler.
import { hasErrors, renderDiagnostics } from "@pcd-sdk/core";
import { type Client, connect, type Sample } from "@pcd-sdk/sbus";
import { readSymbolFile } from "@pcd-sdk/symbols";

/** Polls one tank, and reports each change until the client is closed. */
export async function pollTank(url: string, mapFile: Uint8Array, report: (line: string) => void): Promise<Client> {
  const { symbols, diagnostics } = readSymbolFile(mapFile, "tank.map");
  if (hasErrors(diagnostics)) throw new Error(renderDiagnostics(diagnostics));
  const client = await connect(url, { symbols, readOnly: true });
  client
    .subscribe(["Pump", "Starts", { reference: "Level", deadband: 150 }], { intervalMs: 100 })
    .on("change", (sample) => report(`station ${client.station}  ${sample.name} ${describe(sample)}`));
  return client;
}

function describe(sample: Sample): string {
  return sample.quality === "good" ? `= ${sample.value}` : `is ${sample.quality} ${sample.error?.code ?? ""}`;
}
