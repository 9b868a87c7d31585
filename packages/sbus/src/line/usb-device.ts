/// <reference types="w3c-web-usb" />
import { invalidArgument, PcdError } from "@pcd-sdk/core";
import { messageOf } from "../message-of.ts";
import { loadDriver } from "./driver.ts";
import type { Line, LineEvents, LineSource } from "./line.ts";

/** An endpoint's descriptor. */
export interface UsbEndpoint {
  readonly endpointNumber: number;
  readonly direction: string;
  readonly type: string;
  readonly packetSize: number;
}

/** A configuration's descriptors. */
export interface UsbConfiguration {
  readonly configurationValue: number;
  readonly interfaces: readonly {
    readonly interfaceNumber: number;
    readonly alternates: readonly { readonly alternateSetting: number; readonly endpoints: readonly UsbEndpoint[] }[];
  }[];
}

/** The part of WebUSB's device that is used. The devices of the `usb` package fit. */
export interface UsbDevice {
  readonly vendorId: number;
  readonly productId: number;
  readonly serialNumber?: string | null;
  readonly productName?: string | null;
  readonly configuration?: UsbConfiguration | null;
  readonly configurations: readonly UsbConfiguration[];
  open(): Promise<void>;
  close(): Promise<void>;
  selectConfiguration(configurationValue: number): Promise<void>;
  claimInterface(interfaceNumber: number): Promise<void>;
  releaseInterface(interfaceNumber: number): Promise<void>;
  selectAlternateInterface(interfaceNumber: number, alternateSetting: number): Promise<void>;
  transferIn(endpointNumber: number, length: number): Promise<{ readonly status?: string; readonly data?: DataView }>;
  transferOut(
    endpointNumber: number,
    data: Uint8Array<ArrayBuffer>,
  ): Promise<{ readonly status?: string; readonly bytesWritten: number }>;
}

/** Names a device, so that it is found again after it was plugged in anew. */
export interface UsbFilter {
  readonly vendorId: number;
  readonly productId: number;
  readonly serialNumber?: string;
}

interface BulkPair {
  readonly configurationValue: number;
  readonly interfaceNumber: number;
  readonly alternateSetting: number;
  readonly input: UsbEndpoint;
  readonly output: UsbEndpoint;
}

/** The USB devices of this machine. */
export async function listUsbDevices(): Promise<UsbDevice[]> {
  const { usb } = await loadDriver("usb", import("usb"));
  try {
    return await usb.getDevices();
  } catch (cause) {
    throw new PcdError("sbus/open-failed", `The USB devices cannot be listed: ${messageOf(cause)}`, { cause });
  }
}

/** Data-mode telegrams over the device's first pair of bulk endpoints. Experimental: Saia's USB framing is not public. */
export function createUsbLine(chosen: UsbDevice | UsbFilter): LineSource {
  if (!Number.isInteger(chosen?.vendorId) || !Number.isInteger(chosen.productId)) {
    throw invalidArgument("A USB line needs a device, or its vendorId and productId");
  }
  const ids = [chosen.vendorId, chosen.productId].map((id) => id.toString(16).padStart(4, "0"));
  return {
    name: `USB device ${ids.join(":")}`,
    async open(events) {
      const device = "transferIn" in chosen ? chosen : await findDevice(chosen);
      await device.open();
      try {
        return attach(device, await claim(device), events);
      } catch (error) {
        await device.close().catch(() => undefined);
        throw error;
      }
    },
  };
}

async function findDevice({ vendorId, productId, serialNumber }: UsbFilter): Promise<UsbDevice> {
  const [device, ...others] = (await listUsbDevices())
    .filter((each) => each.vendorId === vendorId && each.productId === productId)
    .filter((each) => serialNumber === undefined || each.serialNumber === serialNumber);
  if (!device) throw new Error("it is not plugged in");
  if (others.length > 0) throw new Error(`${others.length + 1} such devices are plugged in, so add the serial number`);
  return device;
}

function bulkPairs({ configurationValue, interfaces }: UsbConfiguration): BulkPair[] {
  return interfaces.flatMap(({ interfaceNumber, alternates }) =>
    alternates.flatMap(({ alternateSetting, endpoints }) => {
      const [input, output] = ["in", "out"].map((way) =>
        endpoints.find((each) => each.type === "bulk" && each.direction === way),
      );
      return input && output ? [{ configurationValue, interfaceNumber, alternateSetting, input, output }] : [];
    }),
  );
}

function activeConfiguration(device: UsbDevice): number | undefined {
  try {
    return device.configuration?.configurationValue;
  } catch {
    // The usb package has no null for an unconfigured device.
    return undefined;
  }
}

async function claim(device: UsbDevice): Promise<BulkPair> {
  const pairs = device.configurations.flatMap(bulkPairs);
  const active = activeConfiguration(device);
  const pair = pairs.find((each) => each.configurationValue === active) ?? pairs[0];
  if (!pair) throw new Error("no interface has a pair of bulk endpoints");
  if (pair.configurationValue !== active) await device.selectConfiguration(pair.configurationValue);
  await device.claimInterface(pair.interfaceNumber);
  if (pair.alternateSetting !== 0) await device.selectAlternateInterface(pair.interfaceNumber, pair.alternateSetting);
  return pair;
}

function attach(device: UsbDevice, { interfaceNumber, input, output }: BulkPair, events: LineEvents): Line {
  let isOpen = true;
  // One packet at a time: a transfer that times out loses what it had gathered.
  const receive = async (): Promise<void> => {
    while (isOpen) {
      const result = await device.transferIn(input.endpointNumber, input.packetSize).catch(unlessIdle);
      if (result && result.status !== "ok") throw new Error(`the device reports ${result.status}`);
      if (result?.data) events.data(new Uint8Array(result.data.buffer, result.data.byteOffset, result.data.byteLength));
    }
  };
  const receiving = receive().catch(events.lost);
  return {
    async write(bytes) {
      const { status, bytesWritten } = await device.transferOut(output.endpointNumber, Uint8Array.from(bytes));
      if (status !== "ok" || bytesWritten !== bytes.length)
        throw new Error(`it took ${bytesWritten} of ${bytes.length} bytes`);
    },
    async close() {
      isOpen = false;
      await device.releaseInterface(interfaceNumber).catch(() => undefined);
      await device.close();
      await receiving;
    },
  };
}

/** The usb package cancels a read after a second without data. */
function unlessIdle(error: unknown): undefined {
  if (!/cancel|timed? ?out/i.test(messageOf(error))) throw error;
}
