/**
 * The commands that only the virtual PCD answers: download, upload, flash, password and debugger. `@pcd-sdk/vm` serves
 * them, and `@pcd-sdk/online` wraps them in the calls that applications use. No real PCD is ever sent one.
 *
 * @example
 * ```ts
 * import { connect } from "@pcd-sdk/sbus";
 * import { callProcedure, PROCEDURES } from "@pcd-sdk/sbus/virtual";
 *
 * const client = await connect("udp://127.0.0.1?station=10");
 * console.log((await callProcedure(client, PROCEDURES.readDebugState, {})).registers);
 * await client.close();
 * ```
 *
 * @module sbus/virtual
 */
export type { Extension, ExtensionHandler, ExtensionInfo, PayloadCodec } from "./protocol/extension.ts";
export { handleExtension, MAX_EXTENSION_BYTES } from "./protocol/extension.ts";
export { VIRTUAL_FIRMWARE } from "./protocol/identity.ts";
export { type CallProcedureOptions, callProcedure } from "./virtual/call.ts";
export type { Procedure } from "./virtual/envelope.ts";
export type {
  DataItemInfo,
  DebugState,
  FlashState,
  RemoteBreakpoint,
  StepKind,
  WriteProtection,
} from "./virtual/procedures.ts";
export { PROCEDURES, provePassword } from "./virtual/procedures.ts";
export { type ProcedureHandlers, serveProcedures } from "./virtual/serve.ts";
