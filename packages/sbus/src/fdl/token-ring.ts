import { NO_BYTES } from "../protocol/bytes.ts";
import type { Bus } from "./bus.ts";
import {
  CONTROL,
  emptyAnswer,
  encodeFdl,
  FDL_BROADCAST,
  type FdlFrame,
  type FdlMessage,
  FdlReader,
  isRequest,
  isService,
} from "./frames.ts";

const TOKEN_ATTEMPTS = 3;

/** One request to send while the token is held. `done` gets its answer, or nothing after the slot time. */
export interface Cycle {
  readonly request: FdlMessage;
  done(answer: FdlFrame | undefined): void;
}

/** What the ring needs of its owner. */
export interface RingHost {
  write(bytes: Uint8Array): void;
  nextCycle(): Cycle | undefined;
}

/** A master on PROFIBUS layer 2. With the token it sends one request, now and then seeks a new master, and passes it on. */
export class TokenRing {
  /** The silence after which the token counts as lost. The lowest address claims it first. */
  readonly claimMs: number;
  readonly #address: number;
  readonly #bus: Bus;
  readonly #host: RingHost;
  readonly #reader: FdlReader;
  /** The other masters, learnt from the tokens that pass. */
  readonly #masters = new Set<number>();
  #awaited: Cycle | undefined;
  #timer: NodeJS.Timeout | undefined;
  #isWaiting = false;
  #hasHeardToken = false;
  #isInRing = false;
  #rounds = 0;
  #lastProbed: number;

  constructor(address: number, bus: Bus, host: RingHost) {
    this.#address = address;
    this.#lastProbed = address;
    this.#bus = bus;
    this.#host = host;
    this.#reader = new FdlReader(bus.slotMs / 2);
    this.claimMs = (6 + 2 * address) * bus.slotMs;
  }

  /** Gives up the token, if it was held, and listens. */
  listen(): void {
    this.#abandonCycle();
    this.#waitForSilence(this.claimMs, () => this.#claim());
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#isWaiting = false;
    this.#awaited = undefined;
  }

  data(bytes: Uint8Array): void {
    if (this.#isWaiting) this.#timer?.refresh();
    for (const frame of this.#reader.push(bytes, performance.now())) {
      if (frame.kind === "short-ack" || frame.from !== this.#address) this.#onFrame(frame);
    }
  }

  #onFrame(frame: FdlFrame): void {
    const awaited = this.#awaited;
    if (frame.kind === "token") {
      this.#onToken(frame.from, frame.to);
    } else if (frame.kind === "message" && isRequest(frame)) {
      // Another master has the token: ours was passed on, or was a second one.
      this.listen();
      if (frame.to === this.#address) this.#answer(frame);
    } else if (
      awaited &&
      (frame.kind === "short-ack" || (frame.from === awaited.request.to && frame.to === this.#address))
    ) {
      this.#awaited = undefined;
      awaited.done(frame);
    }
  }

  #onToken(from: number, to: number): void {
    this.#hasHeardToken = true;
    this.#masters.add(from);
    for (const master of this.#masters) if (isBetween(master, from, to)) this.#masters.delete(master);
    if (isBetween(this.#address, from, to)) this.#isInRing = false;
    this.listen();
    if (to === this.#address) this.#after(this.#bus.idleMs, () => this.#useToken());
  }

  #answer(request: FdlMessage): void {
    if (isService(request, CONTROL.sendWithoutAck)) return;
    const outside = this.#hasHeardToken ? CONTROL.masterReady : CONTROL.masterNotReady;
    const state = this.#isInRing ? CONTROL.masterInRing : outside;
    this.#after(this.#bus.answerMs, () => {
      this.#send(emptyAnswer(request, isService(request, CONTROL.status) ? state : state | CONTROL.sapNotActive));
      this.listen();
    });
  }

  #claim(): void {
    this.#masters.clear();
    const wireMs = this.#send({ kind: "token", from: this.#address, to: this.#address });
    this.#after(wireMs + this.#bus.idleMs, () => this.#passToken());
  }

  #useToken(): void {
    this.#isInRing = true;
    const cycle = this.#host.nextCycle();
    if (cycle) this.#runCycle(cycle, () => this.#probeGap());
    else this.#probeGap();
  }

  #runCycle({ request, done }: Cycle, next: () => void): void {
    const wireMs = this.#send(request);
    if (request.to === FDL_BROADCAST) {
      this.#after(wireMs + this.#bus.broadcastMs, next);
      return;
    }
    const finish = (answer: FdlFrame | undefined): void => {
      this.#after(this.#bus.idleMs, next);
      done(answer);
    };
    this.#awaited = { request, done: finish };
    this.#waitForSilence(wireMs + this.#bus.slotMs, () => this.#abandonCycle());
  }

  #abandonCycle(): void {
    const awaited = this.#awaited;
    this.#awaited = undefined;
    awaited?.done(undefined);
  }

  /** Asks the next address between ours and the next master's whether it wants to join. */
  #probeGap(): void {
    const { highestAddress, gapFactor } = this.#bus;
    const successor = this.#successor();
    const inGap = (address: number): boolean => isBetween(address, this.#address, successor);
    const to = [this.#lastProbed, this.#address].map((last) => (last >= highestAddress ? 0 : last + 1)).find(inGap);
    if (to === undefined || this.#rounds++ % gapFactor !== 0) {
      this.#passToken();
      return;
    }
    this.#lastProbed = to;
    const request = { kind: "message", to, from: this.#address, control: CONTROL.status, data: NO_BYTES } as const;
    const done = (answer: FdlFrame | undefined): void => {
      if (answer?.kind === "message" && (answer.control & CONTROL.masterReady) !== 0) this.#masters.add(to);
    };
    this.#runCycle({ request, done }, () => this.#passToken());
  }

  #passToken(attempt = 1): void {
    const to = this.#successor();
    const wireMs = this.#send({ kind: "token", from: this.#address, to });
    if (to === this.#address) {
      this.#after(wireMs + this.#bus.idleMs, () => this.#useToken());
      return;
    }
    this.#waitForSilence(wireMs + this.#bus.slotMs, () => {
      if (attempt === TOKEN_ATTEMPTS) this.#masters.delete(to);
      this.#passToken((attempt % TOKEN_ATTEMPTS) + 1);
    });
  }

  #successor(): number {
    let successor = this.#address;
    for (const master of this.#masters) if (isBetween(master, this.#address, successor)) successor = master;
    return successor;
  }

  /** Returns how long the frame occupies the wire. */
  #send(frame: FdlFrame): number {
    const bytes = encodeFdl(frame);
    this.#host.write(bytes);
    return bytes.length * this.#bus.characterMs;
  }

  #after(delayMs: number, action: () => void): void {
    clearTimeout(this.#timer);
    this.#isWaiting = false;
    this.#timer = setTimeout(action, Math.ceil(delayMs));
  }

  /** Every byte that is heard starts the wait anew. */
  #waitForSilence(delayMs: number, action: () => void): void {
    this.#after(delayMs, action);
    this.#isWaiting = true;
  }
}

/** Whether `address` comes after `from` and before `to` in the ring. From an address to itself is the whole way round. */
function isBetween(address: number, from: number, to: number): boolean {
  return from < to ? address > from && address < to : address > from || address < to;
}
