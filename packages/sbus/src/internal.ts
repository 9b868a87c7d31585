/**
 * What other packages of the SDK share with S-Bus: lines, sockets and URLs. Applications do not need it.
 *
 * @module sbus/internal
 */

export { isUnanswered } from "./client/reading.ts";
export { Connection } from "./line/line.ts";
export { acceptTcp, tcpLine } from "./line/tcp.ts";
export { openFailure } from "./transport/transport.ts";
export { checkQuery, parseQuery, refuse } from "./transport/url.ts";
