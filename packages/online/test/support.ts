import { buildSources } from "@pcd-sdk/build";
import { renderDiagnostics } from "@pcd-sdk/core";
import type { Program } from "@pcd-sdk/isa";
import {
  type ClientOptions,
  type CommandRequest,
  connect,
  createMemoryBackend,
  createStation,
  decodeRequest,
  openListener,
  type Reply,
  type StationBackend,
} from "@pcd-sdk/sbus";
import { createPcdBackend, VirtualPcd } from "@pcd-sdk/vm";
import { onTestFinished } from "vitest";

/** Builds IL in which `|` separates lines. */
export function build(source: string, device?: Program["device"]): Program {
  const result = buildSources({ "main.src": `${source.replace(/\s*\|\s*/g, "\n")}\n` });
  if (!result.ok) throw new Error(renderDiagnostics(result.diagnostics));
  return device ? { ...result.program, device } : result.program;
}

export const cob = (body: string) => `COB 0 | 0 | ${body} | ECOB`;

/** A station on loopback. `wire.pass` sees each request, and decides whether and how often it is answered. */
async function openStation(backend: StationBackend, options: ClientOptions = {}) {
  const station = createStation(backend, { station: 10 });
  const wire = { requests: [] as CommandRequest[], pass: (answer: () => Reply | undefined) => answer() };
  const listener = await openListener("udp://127.0.0.1:0", {
    answer(telegram) {
      wire.requests.push(decodeRequest(telegram.body));
      return wire.pass(() => station.answer(telegram));
    },
  });
  const client = await connect(listener.url, { station: 10, timeoutMs: 10_000, ...options });
  onTestFinished(async () => {
    await client.close();
    await listener.close();
  });
  return { client, wire, url: listener.url };
}

/** A virtual PCD whose time passes only when the test says so. */
export async function openPcd(program: Program, options: ClientOptions = {}) {
  const plc = new VirtualPcd(program);
  return { plc, ...(await openStation(createPcdBackend(plc), { symbols: program.symbols, ...options })) };
}

/** A station that says it is a real PCD. */
export function openOtherPcd(handlers: Partial<StationBackend> = {}, options: ClientOptions = {}) {
  const readFirmware = () => ({ type: "D3M55", version: "110", cpu: 0 });
  return openStation({ ...createMemoryBackend(), readFirmware, ...handlers }, options);
}

export const commandsOf = (requests: readonly CommandRequest[]) => [...new Set(requests.map(({ command }) => command))];
export const failure = (work: Promise<unknown>) =>
  work.then(
    () => Promise.reject(new Error("Nothing was thrown")),
    (error) => error,
  );
export const findings = ({ diagnostics }: { diagnostics: readonly { code: string; line: number; column: number }[] }) =>
  diagnostics.map(({ code, line, column }) => `${code} ${line}:${column}`);
