import { NO_BYTES } from "../protocol/bytes.ts";
import { answerForm, encodeRequest } from "../protocol/codec.ts";
import type { CommandRequest } from "../protocol/messages.ts";
import { MAX_WORDS, type Reply } from "../protocol/telegram.ts";
import { couldPassFor, type OwedAnswers, type Question } from "./owed-answers.ts";
import { contentOf, type RecentAnswers } from "./recent-answers.ts";

/** Saia's energy meters answer nothing but reads of up to this many registers. */
const METER_WORDS = 10;
const ALL_LENGTHS = Array.from({ length: MAX_WORDS }, (_, i) => i + 1);
/** Lengths that ordinary reads seldom have. */
const KNOCK_LENGTHS = [7, 9, 5, 3, 6] as const;

/** Makes the reads of registers that bring a line back in step. The length of its answer is what identifies a probe. */
export class Probes {
  readonly #owed: OwedAnswers;
  readonly #recent: RecentAnswers;
  /** In words, of the answers that the caller's requests have. An owed probe of such a length puts them in doubt. */
  readonly #lengthsInUse = new Set<number>();
  /** The stations that are probed near the caller's own address, because a probe at R 0 has failed. */
  readonly #moved = new Set<number>();

  constructor(owed: OwedAnswers, recent: RecentAnswers) {
    this.#owed = owed;
    this.#recent = recent;
  }

  noteRequest(request: CommandRequest | undefined): void {
    if (request) this.#lengthsInUse.add((answerForm(request)?.length(NO_BYTES, request) ?? 0) / 4);
  }

  noteFailure(station: number): void {
    if (!this.#moved.delete(station)) this.#moved.add(station);
  }

  /** For a station that may be dead. All such stations share one length, or they would use up every one. */
  knock(about: Question): Question {
    return this.#create(about, KNOCK_LENGTHS.find((words) => !this.#lengthsInUse.has(words)) ?? KNOCK_LENGTHS[0]);
  }

  /** For a station that has just been heard: a length that nothing else on the line can have. */
  unique(about: Question): Question {
    const debts = this.#owed.fearedBy(about.station).filter((debt) => debt.question.request);
    const copies = this.#recent.last(about.station).map(({ content }) => content.length);
    const rank = (words: number): number => (words > METER_WORDS ? 2 : Number(this.#lengthsInUse.has(words)));
    const lengths = ALL_LENGTHS.filter((words) => !copies.includes(contentOf(answerOf(words)).length));
    const owing = (words: number) => debts.filter((debt) => couldPassFor(debt, answerOf(words)));
    const free = lengths.sort((a, b) => rank(a) - rank(b)).find((words) => owing(words).length === 0);
    if (free !== undefined) return this.#create(about, free);
    // With every length owed, nothing could ever be read again. The answer that has been missing longest is given up.
    const lastSent = (words: number): number => Math.max(...owing(words).map((debt) => debt.last));
    const oldest = lengths.reduce((a, b) => (lastSent(a) <= lastSent(b) ? a : b));
    this.#owed.forget(owing(oldest));
    return this.#create(about, oldest);
  }

  #create({ station, request: asked }: Question, count: number): Question {
    const isMoved = this.#moved.has(station) && asked?.command === "readMedia" && asked.type === "R";
    // Registers below those that the caller asks for are sure to exist.
    const address = isMoved ? Math.max(0, asked.address + asked.count - count) : 0;
    const request = { command: "readMedia", type: "R", address, count } as const;
    return { station, body: encodeRequest(request), request, probeWords: count };
  }
}

function answerOf(words: number): Reply {
  return { kind: "data", data: new Uint8Array(4 * words) };
}
