import { setTimeout as delay } from "node:timers/promises";
import { checkOptions, invalidArgument, PcdError, requireInteger } from "@pcd-sdk/core";
import type { SerialPort } from "serialport";
import { messageOf } from "../message-of.ts";
import { loadDriver } from "./driver.ts";
import { type Line, type LineEvents, type LineSource, type LineUse, unsupportedMode } from "./line.ts";

/** The options of {@link createSerialLine}. */
export interface SerialLineOptions {
  /** The length of the break in break mode, 4 to 25 characters. Default 4. */
  readonly breakCharacters?: number;
  /** Whether other processes are kept from the port. Default true. */
  readonly lock?: boolean;
}

/** A serial port of this machine. */
export interface SerialPortInfo {
  readonly path: string;
  readonly manufacturer?: string;
  readonly serialNumber?: string;
}

const PROBE_MS = 1000;

/** The port at `path`, for `connect({ line, baud, station })`. It is opened when it is used. */
export function createSerialLine(path: string, options: SerialLineOptions = {}): LineSource {
  checkOptions(options, { breakCharacters: "number", lock: "boolean" });
  if (typeof path !== "string" || path === "") throw invalidArgument("A serial line needs the path of its port");
  const breakCharacters = requireInteger("breakCharacters", options.breakCharacters ?? 4, 4, 25);
  return {
    name: path,
    async open(events, use) {
      checkMode(path, use);
      const { SerialPort } = await loadDriver("serialport", import("serialport"));
      const parity = use.mode === "profi" ? "even" : "none";
      const port = new SerialPort({ path, baudRate: use.baud, parity, lock: options.lock ?? true, autoOpen: false });
      await settled((done) => port.open(done));
      const line = attach(port, events, (breakCharacters * 10_000) / use.baud);
      if (use.mode === "break") await requireBreak(port, line);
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

async function requireBreak(port: SerialPort, line: Line): Promise<void> {
  try {
    await settled((done) => port.set({ brk: false }, done));
  } catch (error) {
    await line.close();
    throw unsupportedMode(port.path, "break", `the port cannot send a break (${messageOf(error)})`);
  }
}

function attach(port: SerialPort, events: LineEvents, breakMs: number): Line {
  port.on("data", (bytes: Uint8Array) => events.data(bytes));
  port.on("error", events.lost);
  port.on("close", (cause: unknown) => events.lost(cause ?? "the port was closed"));
  // A port that hangs up just before a read gives empty reads for ever and no event. A drain does fail.
  const probe = setInterval(() => port.isOpen && port.drain((error) => error && events.lost(error)), PROBE_MS).unref();
  return {
    canMark: true,
    async write(bytes, isMarked) {
      // On a closed port serialport would hold the bytes until it is opened again.
      if (!port.isOpen) throw new Error("the port is closed");
      if (isMarked) await sendBreak(port, breakMs);
      await settled((done) => port.write(bytes, done));
    },
    async close() {
      clearInterval(probe);
      if (port.isOpen) await settled((done) => port.close(done));
    },
  };
}

async function sendBreak(port: SerialPort, breakMs: number): Promise<void> {
  await settled((done) => port.drain(done));
  await settled((done) => port.set({ brk: true }, done));
  await delay(Math.ceil(breakMs));
  await settled((done) => port.set({ brk: false }, done));
}

function settled(start: (done: (error?: Error | null) => void) => unknown): Promise<void> {
  return new Promise((resolve, reject) => start((error) => (error ? reject(error) : resolve())));
}
