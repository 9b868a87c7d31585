// The exports that need a socket or a serial port. A browser gets none of them.
export { connect } from "./client/connect.ts";
export { type DiscoverOptions, discover, type FoundStation } from "./client/discover.ts";
export { type GatewayOptions, openGateway } from "./gateway.ts";
export { type ScanLineOptions, type ScannedStation, scanLine } from "./scan/scan-line.ts";
export { type Listener, type ListenerOptions, openListener, openServer, type Server } from "./station/server.ts";
