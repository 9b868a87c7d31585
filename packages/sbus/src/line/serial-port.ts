import { setTimeout as delay } from "node:timers/promises";
import { checkOptions, invalidArgument, PcdError, requireInteger, requireOneOf } from "@pcd-sdk/core";
import type { SerialPort } from "serialport";
import { messageOf } from "../message-of.ts";
import { RTS_LEVELS, type RtsLevel } from "../transport/url.ts";
import { loadDriver } from "./driver.ts";
import { type Line, type LineEvents, type LineSource, type LineUse, unsupportedMode } from "./line.ts";

/** The options of {@link createSerialLine}. */
export interface SerialLineOptions {
  /** The length of the break in break mode, 4 to 25 characters. Default 4. */
  readonly breakCharacters?: number;
  /** Whether other processes are kept from the port. Default true. */
  readonly lock?: boolean;
  /** RTS has this level while sending, and the other one in between. Default: it is not switched. */
  readonly rts?: RtsLevel;
  /** These three are for other protocols than S-Bus. Default: 8 data bits, the parity of the mode, and 1 stop bit. */
  readonly dataBits?: 7 | 8;
  readonly parity?: "none" | "even" | "odd";
  readonly stopBits?: 1 | 2;
}

/** A serial port of this machine. */
export interface SerialPortInfo {
  readonly path: string;
  readonly manufacturer?: string;
  readonly serialNumber?: string;
}

interface Signalling {
  readonly breakMs: number;
  readonly characterMs: number;
  /** The state of RTS while sending, where it is switched. */
  readonly rts: boolean | undefined;
}

const PROBE_MS = 1000;
/** serialport puts `\\.\` before every name on Windows, and keeps only ten characters of what it is given. */
const WINDOWS_DEVICE_PREFIX = /^[\\/]{2}[.?][\\/](?=\w+$)/;

/** The port at `path`, for `connect({ line, baud, station })`. It is opened when it is used. */
export function createSerialLine(path: string, options: SerialLineOptions = {}): LineSource {
  checkOptions(options, {
    breakCharacters: "number",
    lock: "boolean",
    rts: "string",
    dataBits: "number",
    parity: "string",
    stopBits: "number",
  });
  if (typeof path !== "string" || path === "") throw invalidArgument("A serial line needs the path of its port");
  const breakCharacters = requireInteger("breakCharacters", options.breakCharacters ?? 4, 4, 25);
  const dataBits = requireInteger("dataBits", options.dataBits ?? 8, 7, 8) as 7 | 8;
  const stopBits = requireInteger("stopBits", options.stopBits ?? 1, 1, 2) as 1 | 2;
  if (options.parity !== undefined) requireOneOf("parity", options.parity, ["none", "even", "odd"]);
  const rts = options.rts === undefined ? undefined : requireOneOf("rts", options.rts, RTS_LEVELS) === "high";
  return {
    name: path,
    async open(events, use) {
      checkMode(path, use);
      const { SerialPort } = await loadDriver("serialport", import("serialport"));
      const parity = options.parity ?? (use.mode === "profi" ? "even" : "none");
      const port = new SerialPort({
        path: path.replace(WINDOWS_DEVICE_PREFIX, ""),
        baudRate: use.baud,
        dataBits,
        parity,
        stopBits,
        lock: options.lock ?? true,
        autoOpen: false,
      });
      await settled((done) => port.open(done));
      const characterMs = (1000 * (1 + dataBits + (parity === "none" ? 0 : 1) + stopBits)) / use.baud;
      const line = attach(port, events, { characterMs, breakMs: breakCharacters * characterMs, rts });
      if (use.mode === "break" || rts !== undefined) await requireSignals(port, line, use, rts);
      return line;
    },
  };
}

/** The serial ports that the system knows. On Linux this needs udev. */
export async function listSerialPorts(): Promise<SerialPortInfo[]> {
  const { SerialPort } = await loadDriver("serialport", import("serialport"));
  try {
    return (await SerialPort.list()).map(({ path, manufacturer, serialNumber }) => ({
      path,
      manufacturer,
      serialNumber,
    }));
  } catch (cause) {
    throw new PcdError("sbus/open-failed", `The serial ports cannot be listed: ${messageOf(cause)}`, { cause });
  }
}

function checkMode(path: string, { mode, role }: LineUse): void {
  if (mode === "parity") throw unsupportedMode(path, mode, "serialport cannot set or read the ninth bit of each byte");
  if (mode === "break" && role === "server") throw unsupportedMode(path, mode, "serialport does not report a break");
}

/** Also turns the adapter's driver off, which opening the port may have turned on. */
async function requireSignals(
  port: SerialPort,
  line: Line,
  { mode }: LineUse,
  rts: boolean | undefined,
): Promise<void> {
  try {
    await setSignals(port, !rts);
  } catch (error) {
    await line.close();
    if (mode === "break") throw unsupportedMode(port.path, mode, `the port cannot send a break (${messageOf(error)})`);
    throw new PcdError("sbus/open-failed", `${port.path} cannot switch RTS (${messageOf(error)}). Leave rts out`, {
      cause: error,
    });
  }
}

function attach(port: SerialPort, events: LineEvents, signalling: Signalling): Line {
  port.on("data", (bytes: Uint8Array) => events.data(bytes));
  port.on("error", events.lost);
  port.on("close", (cause: unknown) => events.lost(cause ?? "the port was closed"));
  // A port that hangs up just before a read gives empty reads for ever and no event. A drain does fail.
  const probe = setInterval(() => port.isOpen && port.drain((error) => error && events.lost(error)), PROBE_MS).unref();
  let sending: Promise<unknown> = Promise.resolve();
  return {
    canMark: true,
    async write(bytes, isMarked) {
      // On a closed port serialport would hold the bytes until it is opened again.
      if (!port.isOpen) throw new Error("the port is closed");
      sending = send(port, bytes, isMarked, signalling);
      await sending;
    },
    async close() {
      clearInterval(probe);
      // Closing would drop RTS in the middle of a broadcast. On a port that is lost, a write may never end.
      if (port.isOpen && signalling.rts !== undefined)
        await Promise.race([sending.catch(() => undefined), delay(PROBE_MS, undefined, { ref: false })]);
      if (port.isOpen) await settled((done) => port.close(done));
    },
  };
}

async function send(port: SerialPort, bytes: Uint8Array, isMarked: boolean, signalling: Signalling): Promise<void> {
  const { rts, breakMs, characterMs } = signalling;
  if (rts !== undefined) await setSignals(port, rts);
  if (isMarked) await sendBreak(port, breakMs, rts ?? true);
  const sentAt = performance.now() + bytes.length * characterMs;
  await settled((done) => port.write(bytes, done));
  if (rts === undefined) return;
  await settled((done) => port.drain(done));
  // A USB adapter reports a drain while the bytes are still in its own buffer.
  const leftMs = sentAt - performance.now();
  if (leftMs > 0) await delay(Math.ceil(leftMs));
  await setSignals(port, !rts);
}

async function sendBreak(port: SerialPort, breakMs: number, rts: boolean): Promise<void> {
  await settled((done) => port.drain(done));
  await setSignals(port, rts, true);
  await delay(Math.ceil(breakMs));
  await setSignals(port, rts);
}

/** serialport sets all signals at once, and RTS high unless it is told otherwise. */
function setSignals(port: SerialPort, rts: boolean, brk = false): Promise<void> {
  return settled((done) => port.set({ rts, brk }, done));
}

function settled(start: (done: (error?: Error | null) => void) => unknown): Promise<void> {
  return new Promise((resolve, reject) => start((error) => (error ? reject(error) : resolve())));
}
