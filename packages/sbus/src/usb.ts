/**
 * USB through the optional package usb. Experimental: the framing has never met a real PCD.
 *
 * @example
 * ```ts
 * import { connect } from "@pcd-sdk/sbus";
 * import { createUsbLine, listUsbDevices } from "@pcd-sdk/sbus/usb";
 *
 * const device = (await listUsbDevices()).find((each) => each.productName?.includes("PCD"));
 * if (device) await (await connect({ line: createUsbLine(device) })).close();
 * ```
 *
 * @module sbus/usb
 */
export type { UsbConfiguration, UsbDevice, UsbDeviceInfo, UsbEndpoint, UsbFilter } from "./line/usb-device.ts";
export { createUsbLine, listUsbDevices } from "./line/usb-device.ts";
