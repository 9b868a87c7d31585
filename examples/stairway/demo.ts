// npm run demo: from IL source to a virtual PCD that answers Ether-S-Bus.
import { readFileSync } from "node:fs";
import { buildSources } from "@pcd-sdk/build";
import { renderDiagnostics } from "@pcd-sdk/core";
import { connect } from "@pcd-sdk/sbus";
import { serve, VirtualPcd } from "@pcd-sdk/vm";

const result = buildSources({ "stairway.src": readFileSync(new URL("stairway.src", import.meta.url)) });
if (!result.ok) throw new Error(renderDiagnostics(result.diagnostics));
console.log(`Built stairway.src: ${result.program.code.length} program lines`);

const plc = new VirtualPcd(result.program);
const server = await serve(plc, "udp://127.0.0.1:0?station=10");
const client = await connect(server.url, { symbols: result.program.symbols, timeoutMs: 2000 });
console.log(`A virtual PCD answers on ${server.url}`);

async function show(moment: string): Promise<void> {
  const [light, tenths] = await client.readMany(["Light", "Remaining"]);
  console.log(`${moment.padEnd(24)} light ${light ? "on " : "off"}  ${Math.round(Number(tenths) / 10)} s left`);
}

await show("At the start");

plc.write("I 2", true);
plc.scan(2);
plc.write("I 2", false);
await show("Switch I 2 pressed");

plc.advance(4 * 60_000);
await show("Four minutes later");

plc.advance(60_000);
await show("Five minutes later");

await client.close();
await server.close();
