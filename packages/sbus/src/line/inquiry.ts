import { answerForm, effectOf } from "../protocol/codec.ts";
import { ACK_CODES, BROADCAST, type Reply } from "../protocol/telegram.ts";
import { KnownValues } from "./known-values.ts";
import { couldGive, type Debt, OwedAnswers, type Question } from "./owed-answers.ts";
import { Probes } from "./probes.ts";
import { contentOf, isAnswerTo, RecentAnswers } from "./recent-answers.ts";

const ACK: Reply = { kind: "ack", code: ACK_CODES.done };
/** A line that never gets in step must not hold one attempt for ever. */
const MAX_TELEGRAMS = 24;
/** A station without registers refuses every probe. So many refusals in a row count as its answer. */
const ENOUGH_REFUSALS = 4;
/** A value that differs in so many undisturbed readings is changing, and the last of them is taken. */
const MAX_READINGS = 3;

/** What a line without sequence numbers is known to have said, and to owe. */
export class LineMemory {
  readonly owed: OwedAnswers = new OwedAnswers();
  readonly recent: RecentAnswers = new RecentAnswers();
  readonly values: KnownValues = new KnownValues();
  readonly probes: Probes = new Probes(this.owed, this.recent);

  /** Takes note of an answer that is not the one awaited. */
  overhear(reply: Reply, withinMs: number): void {
    const content = contentOf(reply);
    const original = this.recent.findOriginal(content, withinMs);
    if (original && !this.owed.couldGive(reply)) this.recent.repeats = true;
    this.recent.add(content, original?.asked);
  }
}

/** What the line is to do next. After `hold` it calls `release`, at the end of the chunk or when it has lingered. */
export type Step =
  | { readonly kind: "send" | "wait" | "discard" }
  | { readonly kind: "hold"; readonly lingers: boolean }
  | { readonly kind: "accept"; readonly reply: Reply };

const [SEND, WAIT, DISCARD] = [{ kind: "send" }, { kind: "wait" }, { kind: "discard" }] as const;

interface Candidate {
  readonly reply: Reply;
  readonly content: string;
  /** It is equal to an earlier answer. */
  readonly mayBeCopy: boolean;
  /** Only a probe can tell whether it belongs to the request. */
  isDoubtful: boolean;
  /** Something else came that may have been the true answer. */
  isSpoiled: boolean;
}

/**
 * Gets the answer to one request where answers do not say whom they are for. It has no I/O and no timers.
 *
 * - A station that owes an answer is probed before it is asked.
 * - An answer that something else could have given counts only if a probe's answer follows with nothing in between.
 *   For a read, that is done until two readings agree.
 * - An answer that equals an earlier one is held until the true one would have begun. It is treated as the case above
 *   if that was another read's and this one gave something else the last time, or if the line has repeated answers.
 */
export class Inquiry {
  /** The station has only just fallen silent. Its probes deserve a longer wait, so that a stall costs few requests. */
  readonly isPatient: boolean;
  readonly #memory: LineMemory;
  readonly #question: Question;
  readonly #copyWindowMs: number;
  readonly #isRead: boolean;
  readonly #readings: string[] = [];
  /** The debt of the request itself, once it has been sent. */
  #own: Debt | undefined;
  #awaited: Debt | undefined;
  #candidate: Candidate | undefined;
  #isHolding = false;
  #mustProbe: boolean;
  #hasJustHeard = false;
  #telegrams = 0;
  #refusals = 0;

  constructor(memory: LineMemory, question: Question, copyWindowMs: number) {
    this.#memory = memory;
    this.#question = question;
    this.#copyWindowMs = copyWindowMs;
    this.#isRead = question.request !== undefined && effectOf(question.request) === "read";
    this.#mustProbe = question.station !== BROADCAST && (this.#isStationBehind() || this.#isLineInDoubt());
    const debts = memory.owed.of(question.station);
    const isNewlySilent = debts.length > 0 && debts.every((debt) => debt.question.probeWords === undefined);
    this.isPatient = isNewlySilent && memory.recent.knows(question.station);
    memory.probes.noteRequest(question.request);
  }

  /** Whether an answer is held that more input could still spoil. */
  get isHolding(): boolean {
    return this.#isHolding;
  }

  /** Begins an attempt. What the one before had heard is dropped. */
  restart(): void {
    if (this.#awaited?.question.probeWords) this.#memory.probes.noteFailure(this.#question.station);
    this.#awaited = this.#candidate = undefined;
    this.#isHolding = this.#hasJustHeard = false;
    this.#telegrams = this.#refusals = 0;
  }

  /** What is to go on the line now: the request or a probe. */
  next(): Question {
    const { owed, probes } = this.#memory;
    let question = this.#question;
    if (this.#mustProbe || this.#candidate) question = probes[this.#hasJustHeard ? "unique" : "knock"](question);
    this.#telegrams++;
    this.#awaited = owed.add(question);
    if (question === this.#question) this.#own = this.#awaited;
    return question;
  }

  hear(reply: Reply): Step {
    const awaited = this.#awaited;
    if (!awaited || this.#isHolding || !couldGive(awaited, reply)) return this.#hearOther(reply);
    this.#hasJustHeard = true;
    return awaited === this.#own ? this.#hearCandidate(awaited, reply) : this.#hearProbe(awaited, reply);
  }

  /** Bytes have come that are no whole answer. */
  disturb(): void {
    const candidate = this.#candidate;
    if (candidate && (candidate.isDoubtful || candidate.mayBeCopy)) candidate.isSpoiled = true;
  }

  release(): Step {
    const [candidate, own] = [this.#candidate, this.#own];
    this.#isHolding = false;
    if (!candidate || !own) return WAIT;
    if ((candidate.isDoubtful || candidate.isSpoiled) && own.question.station !== BROADCAST) return this.#goOn();
    if (!candidate.isDoubtful) this.#memory.owed.settle(own);
    return this.#accept(candidate.reply);
  }

  #accept(reply: Reply): Step {
    if (this.#isRead) this.#memory.values.add(this.#question, reply);
    return { kind: "accept", reply };
  }

  #hearCandidate(own: Debt, reply: Reply): Step {
    const { owed, recent, values } = this.#memory;
    const { question } = own;
    const content = contentOf(reply);
    const original = recent.findOriginal(content, this.#copyWindowMs, question.station);
    const isUnexpected = original !== undefined && this.#isRead && !values.isExpected(question, reply);
    // A copy of the answer to the very same read is the right value, and the true answer will look like a copy of it.
    const isSameRead = original && this.#isRead && isAnswerTo(original, question);
    const isHarmless = isSameRead && !isUnexpected && !recent.repeats && !values.isChanging(question);
    const mayBeCopy = original !== undefined && !isHarmless;
    const isDoubtful = (isUnexpected && !isSameRead) || (mayBeCopy && recent.repeats) || owed.hasRival(own, reply);
    recent.add(content, question);
    this.#candidate = { reply, content, mayBeCopy, isDoubtful, isSpoiled: false };
    this.#isHolding = true;
    return { kind: "hold", lingers: isDoubtful ? !this.#isRead : mayBeCopy };
  }

  #hearOther(reply: Reply): Step {
    const { owed, recent } = this.#memory;
    const [candidate, own] = [this.#candidate, this.#own];
    if (candidate && own) {
      const isCopy = contentOf(reply) === candidate.content;
      const [fits, hasRival] = [couldGive(own, reply), owed.hasRival(own, reply)];
      const isUnexplained = fits && this.#isHolding && own.first === own.last && !hasRival;
      if (isUnexplained && (isCopy || candidate.mayBeCopy)) recent.repeats = true;
      // A stalled neighbour has woken up. All ACKs are alike, so the one that was heard may be among its answers.
      if ((fits && !isCopy) || (!this.#isRead && candidate.isDoubtful && hasRival)) candidate.isSpoiled = true;
    }
    this.#memory.overhear(reply, this.#copyWindowMs);
    return DISCARD;
  }

  #hearProbe(probe: Debt, reply: Reply): Step {
    const { owed, recent, probes } = this.#memory;
    const { station } = probe.question;
    const content = contentOf(reply);
    const isAmbiguous = owed.hasRival(probe, reply) || recent.last(station).some((last) => last.content === content);
    recent.add(content, probe.question);
    if (reply.kind === "ack") {
      probes.noteFailure(station);
      if (++this.#refusals < ENOUGH_REFUSALS) return this.#goOn();
      owed.forget(owed.of(station));
    } else {
      // The station does answer probes, so a refusal before this one may have been the answer to the request.
      if (this.#candidate && this.#refusals > 0 && !isRefusal(this.#candidate.reply)) this.#candidate.isSpoiled = true;
      if (isAmbiguous) return this.#goOn();
      owed.settle(probe);
    }
    this.#refusals = 0;
    if (this.#candidate) return this.#judge(this.#candidate);
    this.#mustProbe = owed.of(station).some((debt) => debt !== probe && debt !== this.#own);
    return this.#goOn();
  }

  #judge({ reply, content, isSpoiled }: Candidate): Step {
    this.#candidate = this.#awaited = undefined;
    // To send a change again is a retry, which only the caller may decide on.
    if (isSpoiled) return this.#isRead ? this.#goOn() : WAIT;
    const isSure = !this.#isRead || reply.kind === "ack" || this.#readings.includes(content);
    return isSure || this.#readings.push(content) >= MAX_READINGS ? this.#accept(reply) : this.#goOn();
  }

  #goOn(): Step {
    this.#awaited = undefined;
    return this.#telegrams < MAX_TELEGRAMS ? SEND : WAIT;
  }

  #isStationBehind(): boolean {
    const debts = this.#memory.owed.of(this.#question.station);
    return this.#expectsAck() ? debts.some((debt) => couldGive(debt, ACK)) : debts.length > 0;
  }

  #isLineInDoubt(): boolean {
    const { owed, recent } = this.#memory;
    const { station } = this.#question;
    // If this station is dead too, it had better owe a knock than an answer like those of the living.
    if (this.#isRead) return !owed.isEmpty && !recent.knows(station);
    // A change is sent once, so whatever could pass for its ACK has to be off the line before.
    if (recent.repeats && recent.last(station).some(({ content }) => content === contentOf(ACK))) return true;
    return owed.fearedBy(station).some((debt) => debt.overtakenAt === undefined && couldGive(debt, ACK));
  }

  #expectsAck(): boolean {
    const { request } = this.#question;
    return request !== undefined && !answerForm(request);
  }
}

function isRefusal(reply: Reply): boolean {
  return reply.kind === "ack" && reply.code !== ACK_CODES.done;
}
