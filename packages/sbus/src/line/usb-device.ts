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
  readonly configuration?: UsbConfiguration | null;
  readonly configurations: readonly UsbConfiguration[];
  open(): Promise<void>;
  close(): Promise<void>;
  selectConfiguration(configurationValue: number): Promise<void>;
  claimInterface(interfaceNumber: number): Promise<void>;
  releaseInterface(interfaceNumber: number): Promise<void>;
  selectAlternateInterface(interfaceNumber: number, alternateSetting: number): Promise<void>;
  clearHalt(direction: "in" | "out", endpointNumber: number): Promise<void>;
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

/** A device of this machine. A text is absent if the device has none, or this user may not ask for it. */
export interface UsbDeviceInfo extends UsbFilter {
  readonly productName?: string;
}

interface BulkPair {
  readonly configurationValue: number;
  readonly interfaceNumber: number;
  readonly alternateSetting: number;
  readonly input: UsbEndpoint;
  readonly output: UsbEndpoint;
}

/** The USB devices of this machine. */
export async function listUsbDevices(): Promise<UsbDeviceInfo[]> {
  return (await getDevices()).map((device) => ({
    vendorId: device.vendorId,
    productId: device.productId,
    serialNumber: ifKnown(() => device.serialNumber),
    productName: ifKnown(() => device.productName),
  }));
}

/** The getters of the usb package ask the device, and throw where WebUSB has null. */
function ifKnown<Value>(get: () => Value | null | undefined): Value | undefined {
  try {
    return get() ?? undefined;
  } catch {
    return undefined;
  }
}

async function getDevices(): Promise<USBDevice[]> {
  const { usb } = await loadDriver("usb", import("usb"));
  try {
    return await usb.getDevices();
  } catch (cause) {
    throw new PcdError("sbus/open-failed", `The USB devices cannot be listed: ${messageOf(cause)}`, { cause });
  }
}

/**
 * Data-mode telegrams over the device's first pair of bulk endpoints. Experimental: Saia's USB framing is not public.
 * A device object of the usb package is dead once it has been unplugged, so give a filter or an entry of
 * {@link listUsbDevices} where one tells the device from the others.
 */
export function createUsbLine(chosen: UsbDevice | UsbFilter): LineSource {
  if (!Number.isInteger(chosen?.vendorId) || !Number.isInteger(chosen.productId)) {
    throw invalidArgument("A USB line needs a device, or its vendorId and productId");
  }
  const ids = [chosen.vendorId, chosen.productId].map((id) => id.toString(16).padStart(4, "0"));
  const halted = new Set<string>();
  return {
    name: `USB device ${ids.join(":")}`,
    async open(events) {
      const device = "transferIn" in chosen ? chosen : await findDevice(chosen);
      await device.open();
      let pair: BulkPair | undefined;
      try {
        pair = await configure(device);
        await claim(device, pair, halted);
        return attach(device, pair, halted, events);
      } catch (error) {
        await release(device, pair).catch(() => undefined);
        throw error;
      }
    },
  };
}

async function findDevice({ vendorId, productId, serialNumber }: UsbFilter): Promise<UsbDevice> {
  const [device, ...others] = (await getDevices())
    .filter((each) => each.vendorId === vendorId && each.productId === productId)
    .filter((each) => serialNumber === undefined || ifKnown(() => each.serialNumber) === serialNumber);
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

async function configure(device: UsbDevice): Promise<BulkPair> {
  const pairs = device.configurations.flatMap(bulkPairs);
  const active = ifKnown(() => device.configuration)?.configurationValue;
  const pair = pairs.find((each) => each.configurationValue === active) ?? pairs[0];
  if (!pair) throw new Error("no interface has a pair of bulk endpoints");
  if (pair.configurationValue !== active) await device.selectConfiguration(pair.configurationValue);
  return pair;
}

/** `halted` has the directions that have stalled. They stay so through a close. */
async function claim(device: UsbDevice, pair: BulkPair, halted: Set<string>): Promise<void> {
  await device.claimInterface(pair.interfaceNumber);
  if (pair.alternateSetting !== 0) await device.selectAlternateInterface(pair.interfaceNumber, pair.alternateSetting);
  if (halted.delete("in")) await device.clearHalt("in", pair.input.endpointNumber);
  if (halted.delete("out")) await device.clearHalt("out", pair.output.endpointNumber);
}

/** In the usb package, closing leaves the interface claimed. */
async function release(device: UsbDevice, pair: BulkPair | undefined): Promise<void> {
  if (pair) await device.releaseInterface(pair.interfaceNumber).catch(() => undefined);
  await device.close();
}

function attach(device: UsbDevice, pair: BulkPair, halted: Set<string>, events: LineEvents): Line {
  const { input, output } = pair;
  let isOpen = true;

  /** Undefined for a transfer that the usb package has cancelled, which it does after a second. */
  async function finish<Result extends { readonly status?: string }>(
    { direction }: UsbEndpoint,
    transfer: Promise<Result>,
  ): Promise<Result | undefined> {
    try {
      const result = await transfer;
      // WebUSB reports as a status what the usb package throws.
      if (result.status !== "ok") throw new Error(`the device reports ${result.status}`);
      return result;
    } catch (error) {
      if (/cancel/i.test(messageOf(error))) return undefined;
      if (/stall/i.test(messageOf(error))) halted.add(direction);
      throw error;
    }
  }

  // One packet at a time: a transfer that times out loses what it had gathered.
  async function receive(): Promise<void> {
    while (isOpen) {
      const data = (await finish(input, device.transferIn(input.endpointNumber, input.packetSize)))?.data;
      if (data?.byteLength) events.data(new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
    }
  }

  const receiving = receive().catch(events.lost);
  return {
    async write(bytes) {
      const result = await finish(output, device.transferOut(output.endpointNumber, Uint8Array.from(bytes)));
      if (!result) throw new Error("it takes no data");
      if (result.bytesWritten !== bytes.length)
        throw new Error(`it took ${result.bytesWritten} of ${bytes.length} bytes`);
    },
    async close() {
      isOpen = false;
      // The read under way holds the interface until its second is over.
      await Promise.all([release(device, pair), receiving]);
    },
  };
}
