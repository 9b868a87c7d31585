import { isPcdError, PcdError } from "@pcd-sdk/core";
import { decodeLatin1, decodeProgramInfo, sameBytes } from "@pcd-sdk/core/internal";
import type { ProgramPin } from "./binding.ts";
import { readProgramBlock, readProgramWords } from "./inspecting.ts";
import type { CallOptions } from "./options.ts";
import type { Session } from "./session.ts";

/** The words of DBX 6 that hold the ID and the CRC. Reading them again takes one telegram instead of five. */
interface Fingerprint {
  readonly offset: number;
  readonly bytes: Uint8Array;
}

/** Notices that the station holds another program than the pinned one. */
export class ProgramGuard {
  readonly #session: Session;
  readonly #pin: ProgramPin;
  #fingerprint: Fingerprint | undefined;
  /** The other program that was last announced. */
  #intruder: string | undefined;
  #checkedAt = 0;
  #generation = 0;

  constructor(session: Session, pin: ProgramPin) {
    this.#session = session;
    this.#pin = pin;
  }

  /** Gives the result only if the pinned program was there both before and after it was read. */
  async around<Value>(read: () => Promise<Value>, options: CallOptions): Promise<Value> {
    if (!this.#isKnown) await this.check(options);
    const value = await read();
    await this.check(options);
    return value;
  }

  async check(options: CallOptions): Promise<void> {
    if (this.#isKnown && performance.now() - this.#checkedAt < (this.#pin.trustMs ?? 0)) return;
    const checkedAt = performance.now();
    if (!(await this.#hasFingerprint(options))) {
      this.#fingerprint = undefined;
      this.#fingerprint = this.#compare(await readProgramBlock(this.#session, options));
    }
    this.#checkedAt = checkedAt;
    this.#generation = this.#session.health.generation;
  }

  get #isKnown(): boolean {
    return this.#fingerprint !== undefined && this.#generation === this.#session.health.generation;
  }

  async #hasFingerprint(options: CallOptions): Promise<boolean> {
    if (!this.#fingerprint) return false;
    const { offset, bytes } = this.#fingerprint;
    try {
      return sameBytes(bytes, await readProgramWords(this.#session, offset, bytes.length / 4, options));
    } catch (error) {
      if (isPcdError(error, "sbus/refused")) return false;
      throw error;
    }
  }

  #compare(block: Uint8Array): Fingerprint {
    const { ProgramID: id, ProgramCRC: crc } = decodeProgramInfo(block);
    const differs = (pinned?: string, found?: string): boolean =>
      !!pinned && pinned.trim().toUpperCase() !== found?.toUpperCase();
    if (differs(this.#pin.id, id) || differs(this.#pin.crc, crc)) {
      const found = `ID ${id ?? "none"}, CRC ${crc ?? "none"}`;
      if (found !== this.#intruder) this.#session.health.state.announce({ kind: "program-changed", id, crc });
      this.#intruder = found;
      const message = `Station ${this.#session.station} holds another program (${found}) than the tags belong to`;
      throw new PcdError("sbus/program-changed", message, { details: { id, crc } });
    }
    this.#intruder = undefined;
    const lines = Array.from(decodeLatin1(block).matchAll(/^ *Program(?:ID|CRC) *=.*\n?/gm));
    const offset = Math.floor(Math.min(...lines.map((line) => line.index)) / 4);
    const end = Math.ceil(Math.max(...lines.map((line) => line.index + line[0].length)) / 4);
    return { offset, bytes: block.subarray(4 * offset, 4 * end) };
  }
}
