import { PcdError } from "@pcd-sdk/core";
import { randomBytes, toHex } from "@pcd-sdk/core/internal";
import { provePassword } from "@pcd-sdk/sbus/virtual";
import type { Machine } from "../machine/machine.ts";

const MINUTE_US = 60_000_000;
const MAX_OPEN_CHALLENGES = 8;

/** Keeps one port to the reduced protocol until the device's password is proved. S-Bus cannot tell masters apart. */
export class PasswordLock {
  readonly #machine: Machine;
  #nonces: string[] = [];
  #opened: { readonly digest: string; readonly lastUsedUs: number } | undefined;

  constructor(machine: Machine) {
    this.#machine = machine;
  }

  get isLocked(): boolean {
    const password = this.#machine.program.device?.password;
    if (!password) return false;
    if (this.#opened?.digest !== password.digest) return true;
    return this.#machine.nowUs - this.#opened.lastUsedUs > password.timeoutMinutes * MINUTE_US;
  }

  /** For each telegram of the full protocol. One that is admitted starts the idle time again. */
  admit(): boolean {
    if (this.isLocked) return false;
    this.open();
    return true;
  }

  challenge(): { salt?: string; nonce: string } {
    const { device } = this.#machine.program;
    const nonce = toHex(randomBytes(16));
    this.#nonces = [...this.#nonces, nonce].slice(-MAX_OPEN_CHALLENGES);
    return { salt: device?.password && device.name, nonce };
  }

  /** Each challenge can be answered once. */
  unlock(proof: string): void {
    const password = this.#machine.program.device?.password;
    if (!password) return;
    const answered = this.#nonces.find((nonce) => isSame(provePassword(password.digest, nonce), String(proof)));
    if (answered === undefined) throw new PcdError("online/wrong-password", "The password is wrong");
    this.#nonces = this.#nonces.filter((nonce) => nonce !== answered);
    this.open();
  }

  open(): void {
    const digest = this.#machine.program.device?.password?.digest;
    this.#opened = digest === undefined ? undefined : { digest, lastUsedUs: this.#machine.nowUs };
  }

  close(): void {
    this.#opened = undefined;
  }
}

/** Takes the same time wherever the first difference is. */
function isSame(expected: string, given: string): boolean {
  let difference = expected.length ^ given.length;
  for (let i = 0; i < expected.length; i++) difference |= expected.charCodeAt(i) ^ given.charCodeAt(i);
  return difference === 0;
}
