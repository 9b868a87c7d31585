/**
 * Serial ports through the optional package serialport. A `serial://` or `profi://` URL needs no import of this.
 *
 * @example
 * ```ts
 * import { connect } from "@pcd-sdk/sbus";
 * import { createSerialLine } from "@pcd-sdk/sbus/serial";
 *
 * const line = createSerialLine("/dev/ttyS0", { breakCharacters: 8 });
 * const client = await connect({ line, baud: 9600, mode: "break", station: 10 });
 * await client.close();
 * ```
 *
 * @module sbus/serial
 */
export { createSerialLine, listSerialPorts, type SerialLineOptions, type SerialPortInfo } from "./line/serial-port.ts";
