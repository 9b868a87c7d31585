/**
 * A virtual Saia PCD: it runs a program in repeatable virtual time, with a debugger, traces and coverage, and answers
 * S-Bus like a real station.
 *
 * @example
 * ```ts
 * import type { Program } from "@pcd-sdk/isa";
 * import { VirtualPcd } from "@pcd-sdk/vm";
 *
 * declare const program: Program;
 *
 * const plc = new VirtualPcd(program, { cycleMs: 10 });
 * plc.write("I 0", true);
 * plc.advance(300_000);
 * console.log(plc.read("O 32"), plc.status);
 * ```
 *
 * @module vm
 */
export type { ExecutionTier } from "./compile/tier.ts";
export type { Breakpoint } from "./debug/breakpoints.ts";
export type { ChartElementInfo, ChartStatus, Charts } from "./debug/charts.ts";
export type { Debugger, DebugStop, StackFrame } from "./debug/debugger.ts";
export type { Alarm, AlarmEvent, AlarmList } from "./host/alarm-lists.ts";
export type { Flash } from "./host/flash.ts";
export type { Hardware } from "./host/hardware.ts";
export type { HistoryEntry } from "./host/history.ts";
export type { IpServices } from "./host/ip-services.ts";
export type { BlockReference } from "./host/items.ts";
export type { DeadlineOptions } from "./host/running.ts";
export type { SystemFunction, SystemFunctionCall } from "./host/system-calls.ts";
export type { AlarmEventKind } from "./machine/alarm-list.ts";
export type { HistoryCause } from "./machine/history.ts";
export type { Mail } from "./machine/state.ts";
export { askModbusServer, type ModbusQuestion } from "./modbus/ask-server.ts";
export type { ModbusPartner } from "./modbus/partner.ts";
export type { ModbusAnswer, ModbusRequest, ModbusTable } from "./modbus/protocol/pdu.ts";
export type { ModbusSlave, ModbusSlaveOptions, ModbusSlaveRequest, ModbusValues } from "./modbus/scripted-slave.ts";
export { attachModbusSlave } from "./modbus/scripted-slave.ts";
export type { AnalogueModules } from "./modules/analogue-modules.ts";
export type { TelegramEvent } from "./network/cables.ts";
export type { VirtualSerialPort } from "./network/channels/port.ts";
export type { NetworkFaults } from "./network/faults.ts";
export type { RemoteIo } from "./network/remote-io.ts";
export { type DeviceChannel, VirtualNetwork, type VirtualNetworkOptions } from "./network/virtual-network.ts";
export { type RealTimeOptions, type RealTimeRunner, runInRealTime } from "./real-time.ts";
export * from "./sockets.ts";
export { createPcdBackend } from "./station/backend.ts";
export type { BlockCoverage, BranchCoverage, Coverage, FileCoverage, LineCoverage } from "./testing/coverage.ts";
export { createCoverage } from "./testing/coverage.ts";
export { writeLcov } from "./testing/lcov.ts";
export {
  type RecordTraceOptions,
  recordTrace,
  type Trace,
  type TraceRecorder,
  type TraceSample,
} from "./testing/trace.ts";
export { writeTraceCsv, writeTraceVcd } from "./testing/trace-files.ts";
export type {
  ExecutedShare,
  ProgramDifference,
  StimulusStep,
  VerifyOptions,
  VerifyResult,
  VerifyRun,
} from "./verify/types.ts";
export { verifyPrograms } from "./verify/verify-programs.ts";
export { type CycleHookOptions, type LoadOptions, VirtualPcd, type VirtualPcdOptions } from "./virtual-pcd.ts";
