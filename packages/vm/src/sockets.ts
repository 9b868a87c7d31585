// The exports that need a socket or a serial port. A browser gets none of them.
export { type ModbusServer, serveModbus } from "./modbus/io/serve-modbus.ts";
export type { ConnectBinding, ListenBinding, NetworkServer, ServeNetworkOptions } from "./network/serve-network.ts";
export { serveNetwork } from "./network/serve-network.ts";
export { type PcdServer, type ServeOptions, serve } from "./station/serve.ts";
