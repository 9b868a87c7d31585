/**
 * What `@pcd-sdk/online` and `@pcd-sdk/vm` say to each other. It is not for applications, and any release may change it.
 *
 * @module
 * @internal
 */
export { type CallProcedureOptions, callProcedure } from "./internal/call.ts";
export type { Procedure } from "./internal/envelope.ts";
export type { DataItemInfo, DebugState, FlashState, RemoteBreakpoint, StepKind } from "./internal/procedures.ts";
export { PROCEDURES, provePassword } from "./internal/procedures.ts";
export { type ProcedureHandlers, serveProcedures } from "./internal/serve.ts";
