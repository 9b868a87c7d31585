import { sameBytes } from "@pcd-sdk/core/internal";
import { concat } from "../protocol/bytes.ts";
import { fitsRequest } from "../protocol/codec.ts";
import type { CommandRequest } from "../protocol/messages.ts";
import type { Reply, Telegram } from "../protocol/telegram.ts";

/** How long a station's missing answer is feared by the others, once the line has answered a later request. */
const FEARED_MS = 10_000;

/** A telegram, with what the command table knows of it. */
export interface Question extends Telegram {
  readonly request: CommandRequest | undefined;
  /** The number of registers that a probe reads. */
  readonly probeWords?: number;
}

/** The copies of one question that are not known to have been answered or lost. */
export interface Debt {
  readonly question: Question;
  /** Of the first and the last copy, in the order of all that was sent on the line. */
  readonly first: number;
  last: number;
  /** When the line answered something that was sent after the last copy. */
  overtakenAt: number | undefined;
}

/**
 * The answers that may still come on a line without sequence numbers. A station answers in order, so only an answer to
 * a later question of the same station ends a debt. Counting answers would not do, since one may come twice.
 */
export class OwedAnswers {
  #debts: Debt[] = [];
  #sent = 0;

  get isEmpty(): boolean {
    return this.#debts.length === 0;
  }

  add(question: Question): Debt {
    const last = ++this.#sent;
    const known = this.#debts.find((debt) => isSame(debt.question, question));
    if (known) return Object.assign(known, { last, overtakenAt: undefined });
    const debt = { question, first: last, last, overtakenAt: undefined };
    this.#debts.push(debt);
    return debt;
  }

  of(station: number): Debt[] {
    return this.#debts.filter((debt) => debt.question.station === station);
  }

  /** The debts whose answers could be taken for those of `station`. */
  fearedBy(station: number): Debt[] {
    const since = performance.now() - FEARED_MS;
    return this.#debts.filter(
      ({ question, overtakenAt = since }) => question.station === station || overtakenAt >= since,
    );
  }

  couldGive(reply: Reply): boolean {
    return this.#debts.some((debt) => couldGive(debt, reply));
  }

  /** Whether `reply` could also be the answer to another question than that of `debt`. */
  hasRival(debt: Debt, reply: Reply): boolean {
    const { station, probeWords } = debt.question;
    // The answer to an unknown command could be anything, but to fear it in a probe would leave no way to get in step.
    const isRival = (other: Debt): boolean =>
      other !== debt &&
      couldPassFor(other, reply) &&
      (probeWords === undefined || other.question.request !== undefined);
    return this.fearedBy(station).some(isRival);
  }

  /** An answer has come that only this debt can have given. */
  settle(answered: Debt): void {
    const { station } = answered.question;
    const isOver = (debt: Debt): boolean =>
      debt === answered ? debt.first === debt.last : debt.question.station === station && debt.last < answered.first;
    this.#debts = this.#debts.filter((debt) => !isOver(debt));
    for (const debt of this.#debts) if (debt.last < answered.first) debt.overtakenAt ??= performance.now();
  }

  forget(debts: readonly Debt[]): void {
    this.#debts = this.#debts.filter((debt) => !debts.includes(debt));
  }
}

export function couldGive({ question: { request } }: Debt, reply: Reply): boolean {
  return !request || fitsRequest(request, reply);
}

/** A frame keeps a good CRC when it gains or loses a final zero, so a length that is off by one can pass too. */
export function couldPassFor(debt: Debt, reply: Reply): boolean {
  if (couldGive(debt, reply)) return true;
  if (reply.kind === "ack") return false;
  return [concat(reply.data, [0]), reply.data.subarray(0, -1)].some((data) => couldGive(debt, { kind: "data", data }));
}

function isSame(a: Question, b: Question): boolean {
  if (a.station !== b.station || a.probeWords !== b.probeWords) return false;
  return a.probeWords !== undefined || sameBytes(a.body, b.body);
}
