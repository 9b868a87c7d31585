import { invalidArgument, isPcdError, PcdError } from "@pcd-sdk/core";
import { COMMANDS, decodeAnswer, effectOf, encodeRequest, formatRequest, tryDecodeRequest } from "../protocol/codec.ts";
import { checkPayload, decodeExtensionAnswer, type Extension } from "../protocol/extension.ts";
import { VIRTUAL_FIRMWARE } from "../protocol/identity.ts";
import type { CommandName, CommandRequest, CommandResult, StationStatus } from "../protocol/messages.ts";
import { type Effect, expectsReply, type Reply, type Telegram } from "../protocol/telegram.ts";
import type { Channel } from "./channel.ts";
import type { Purpose } from "./exchange.ts";
import type { StationHealth } from "./health.ts";
import type { CallOptions, StationSettings } from "./options.ts";

const CONTROL_COMMANDS: readonly CommandName[] = ["run", "stop", "restart"];

/** Single telegrams to one station, under the rules on what may be sent to it. */
export class Session {
  readonly channel: Channel;
  readonly station: number;
  readonly settings: StationSettings;
  readonly health: StationHealth;
  readonly window: number;
  #virtualInGeneration: number | undefined;

  constructor(channel: Channel, station: number, settings: StationSettings) {
    this.channel = channel;
    this.station = station;
    this.settings = settings;
    this.window = channel.limits.window;
    this.health = channel.health(station);
  }

  async send<Name extends CommandName>(
    request: CommandRequest<Name> & { readonly command: Name },
    options: CallOptions,
    effect?: Effect,
    purpose?: Purpose,
  ): Promise<CommandResult<Name>> {
    const given = request as CommandRequest;
    const telegram = { station: this.station, body: encodeRequest(given) };
    const actualEffect = effect ?? effectOf(given);
    this.#checkAllowed(given, actualEffect);
    if (!expectsReply(telegram) && COMMANDS[given.command].answer) {
      throw invalidArgument(
        `Station 255 is the broadcast, which nobody answers: ${formatRequest(given)} cannot be sent`,
      );
    }
    if (this.needsIdentity(given)) await this.requireVirtual(given, options);
    const reply = await this.#exchange(telegram, given, actualEffect, options, purpose);
    const result = reply ? decodeAnswer<Name>(request, reply) : (true as CommandResult<Name>);
    if (given.command === "readStatus" && given.cpu === "own") this.health.state.statusRead(result as StationStatus);
    else if (actualEffect !== "read" && CONTROL_COMMANDS.includes(given.command)) this.health.statusCheck.expire();
    return result;
  }

  async call<Input, Output>(extension: Extension<Input, Output>, input: Input, options: CallOptions): Promise<Output> {
    const payload = checkPayload(extension.input.encode(input));
    const request = { command: "extension", operation: extension.operation, payload } as const;
    return decodeExtensionAnswer(extension.output, await this.send(request, options, extension.effect));
  }

  /** The sender of a forwarded telegram answers for its layout, so only `readOnly` applies. */
  async forward(telegram: Telegram, options: CallOptions): Promise<Reply | undefined> {
    const request = tryDecodeRequest(telegram.body);
    const effect = request ? effectOf(request) : "trigger";
    this.#checkAllowed(request, effect);
    return this.#exchange(telegram, request, effect, options, undefined, true);
  }

  async isVirtual(options: CallOptions): Promise<boolean> {
    this.#virtualInGeneration = undefined;
    try {
      const { type } = await this.send({ command: "readFirmware" }, options);
      if (type === VIRTUAL_FIRMWARE.type) this.#virtualInGeneration = this.health.generation;
      return type === VIRTUAL_FIRMWARE.type;
    } catch (error) {
      if (isPcdError(error, "sbus/refused")) return false;
      throw error;
    }
  }

  /** Whether the station must first show that it is the virtual PCD. */
  needsIdentity(request: CommandRequest): boolean {
    const isUnconfirmed = COMMANDS[request.command].experimental && !this.settings.experimental;
    if (!isUnconfirmed && request.command !== "extension") return false;
    return this.#virtualInGeneration !== this.health.generation;
  }

  checkWritable(what: string): void {
    if (this.settings.readOnly) throw new PcdError("sbus/read-only", `The client is read-only: ${what} was not sent`);
  }

  #checkAllowed(request: CommandRequest | undefined, effect: Effect): void {
    if (effect !== "read" && this.settings.readOnly)
      this.checkWritable(request ? formatRequest(request) : "the command");
  }

  async requireVirtual(request: CommandRequest, options: CallOptions): Promise<void> {
    if (expectsReply({ station: this.station, body: encodeRequest(request) }) && (await this.isVirtual(options)))
      return;
    if (request.command === "extension") {
      throw new PcdError("sbus/not-virtual", `Station ${this.station} is not a virtual PCD, so nothing was sent to it`);
    }
    const cause = `The telegram for ${formatRequest(request)} has not been confirmed on a real PCD`;
    throw new PcdError("sbus/experimental", `${cause}. Set the option experimental to send it all the same`);
  }

  #exchange(
    telegram: Telegram,
    request: CommandRequest | undefined,
    effect: Effect,
    options: CallOptions,
    purpose: Purpose | undefined,
    isForwarded = false,
  ): Promise<Reply | undefined> {
    return this.channel.exchange({
      telegram,
      request,
      effect,
      isPoll: options.priority === "poll",
      isForwarded,
      purpose,
      signal: options.signal,
      timeoutMs: this.settings.timeoutMs ?? this.channel.limits.timeoutMs,
      retries: this.settings.retries ?? this.channel.limits.retries,
    });
  }
}
