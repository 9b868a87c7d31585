import type { SystemFunctionCall } from "../host/system-calls.ts";
import type { Machine } from "../machine/machine.ts";

/** What one CSF does. */
export type FirmwareFunction = (machine: Machine, call: SystemFunctionCall) => void;

/** The functions of one CSF library, by number. */
export type FirmwareLibrary = Readonly<Record<number, FirmwareFunction>>;
