/**
 * The lines and sockets that the virtual PCD's Modbus shares with S-Bus. Applications do not need it.
 *
 * @module sbus/internal
 */
export { Connection } from "./line/line.ts";
export { acceptTcp, tcpLine } from "./line/tcp.ts";
export { openFailure } from "./transport/transport.ts";
