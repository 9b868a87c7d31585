import dns from "node:dns";
import { isIP } from "node:net";

/** How long the address of a name is trusted: while its host answers, and when it does not. */
const TRUST_MS = 60_000;
const TRUST_IN_SILENCE_MS = 1000;

/** Follows a host name to a new address. No request waits for that, and a look-up that fails changes nothing. */
export class HostAddress {
  readonly #name: string | undefined;
  #current: string;
  #checkedAt = performance.now();
  #doubtedAt = Number.NEGATIVE_INFINITY;
  #isLookingUp = false;

  constructor(host: string) {
    this.#name = isIP(host) ? undefined : host;
    this.#current = host;
  }

  /** The name itself, until a socket has found its address. */
  get current(): string {
    return this.#current;
  }

  found(address: string): void {
    if (this.#current === this.#name) this.#current = address;
  }

  /** A request has ended. */
  used(isAnswered: boolean): void {
    if (this.#name === undefined || this.#current === this.#name || this.#isLookingUp) return;
    const now = performance.now();
    if (isAnswered ? now - this.#checkedAt < TRUST_MS : now - this.#doubtedAt < TRUST_IN_SILENCE_MS) return;
    this.#checkedAt = now;
    if (!isAnswered) this.#doubtedAt = now;
    this.#isLookingUp = true;
    dns.lookup(this.#name, { family: 4, all: true }, (error, found) => {
      this.#isLookingUp = false;
      const addresses = error ? [] : found.map(({ address }) => address);
      if (!addresses.includes(this.#current)) this.#current = addresses[0] ?? this.#current;
    });
  }
}
