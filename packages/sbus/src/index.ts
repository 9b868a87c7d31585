/**
 * Saia S-Bus: client, server and gateway over UDP, serial lines, TCP serial servers, USB and PROFIBUS FDL.
 *
 * @example
 * ```ts
 * import { connect } from "@pcd-sdk/sbus";
 *
 * const client = await connect("udp://127.0.0.1?station=10");
 * await client.write("F 7", true);
 * console.log(await client.readMany(["R 100", "F 7"]));
 * await client.close();
 * ```
 *
 * @module sbus
 */

export type { CapturedExchange } from "./capture/conversation.ts";
export { formatExchange } from "./capture/format-exchange.ts";
export { type ReadCaptureResult, readCapture } from "./capture/read-capture.ts";
export type { BindingOptions, ProgramPin, ProgramSymbols } from "./client/binding.ts";
export type { Client, ReadResult, ResultsOf, TextOptions, ValuesOf, WriteValue } from "./client/client-interface.ts";
export type { StationInfo } from "./client/inspecting.ts";
export type {
  CallOptions,
  ClientOptions,
  Counters,
  StationClientOptions,
  TraceEvent,
} from "./client/options.ts";
export type { StationEvent, StationState } from "./client/station-state.ts";
export type {
  Sample,
  SubscribeOptions,
  Subscription,
  SubscriptionEvents,
  SubscriptionItem,
} from "./client/subscription.ts";
export { createFdlFraming, type FdlEnds } from "./fdl/payload.ts";
export type { Framing } from "./framing/framing.ts";
export { FRAMINGS } from "./framing/framings.ts";
export type { Line, LineEvents, LineSource, LineUse } from "./line/line.ts";
export { getMeter, identifyMeter, METERS, type Meter, type MeterIdentity } from "./meters/meters.ts";
export type { Ald1Tags, Ale3Tags, MeterTags } from "./meters/tags.ts";
export { createVirtualMeter, type VirtualMeter, type VirtualMeterOptions } from "./meters/virtual-meter.ts";
export { createClock } from "./protocol/clock.ts";
export { decodeAnswer, decodeRequest, effectOf, encodeAnswer, encodeRequest, formatRequest } from "./protocol/codec.ts";
export type { Identity, ProgramInfo } from "./protocol/identity.ts";
export type {
  BlockId,
  CommandName,
  CommandRequest,
  CommandResult,
  Commands,
  CpuTarget,
  Firmware,
  HistoryLine,
  MultiMediaPart,
  MultiMediaResult,
  PcdClock,
  StationStatus,
  StatusFlags,
} from "./protocol/messages.ts";
export { BLOCK_TYPES } from "./protocol/messages.ts";
export type { Effect, Reply, Responder, Telegram } from "./protocol/telegram.ts";
export { ACK_CODES, BROADCAST, MAX_BITS, MAX_WORDS } from "./protocol/telegram.ts";
export * from "./sockets.ts";
export type { CommandHandler, CommandHandlers, StationBackend } from "./station/backend.ts";
export { createMemoryBackend, type MemoryBackend } from "./station/memory-backend.ts";
export type { Route } from "./station/router.ts";
export { createStation, type Station, type StationOptions } from "./station/station.ts";
export type { Endpoint, LineEndpoint } from "./transport/endpoint.ts";
export { type LinkSettings, parseUrl, type RtsLevel, type SbusUrl, type SerialMode } from "./transport/url.ts";
