import { isPcdError, type Tag, type Value } from "@pcd-sdk/core";
import { type Program, readProgramInfo } from "@pcd-sdk/isa";
import type { Client } from "@pcd-sdk/sbus";
import { callProcedure, PROCEDURES } from "@pcd-sdk/sbus/virtual";
import type { ProgramMatch, StationState } from "./protocol.ts";
import { isSameProgram, type Reading, type Target } from "./target.ts";

type Details = Pick<StationState, "history" | "program" | "errorLed" | "detail">;

/** The history, the Error LED and the program's identity take many telegrams, so they are read only this often. */
const DETAILS_INTERVAL_MS = 5000;
/** A user's write goes before the polls. */
const POLL = { priority: "poll" } as const;
const DECLINED: readonly string[] = ["sbus/refused", "sbus/experimental"];

/** Undefined if the station answers, but not this. */
async function unlessDeclined<Result>(request: Promise<Result>): Promise<Result | undefined> {
  try {
    return await request;
  } catch (error) {
    if (isPcdError(error) && DECLINED.includes(error.code)) return undefined;
    throw error;
  }
}

/** A PCD at the other end of an S-Bus client. */
export class StationTarget implements Target {
  readonly description: string;
  readonly isVirtual: boolean = false;
  readonly actions: Target["actions"];
  readonly #client: Client;
  readonly #expected: Record<string, string> | undefined;
  #known: { readonly details: Details; readonly status: string; readonly atMs: number } | undefined;

  constructor(client: Client, program: Program | undefined) {
    this.description = `S-Bus station ${client.station}`;
    this.actions = { run: () => client.run(), stop: () => client.stop() };
    this.#client = client;
    this.#expected = program && readProgramInfo(program);
  }

  async read(tags: readonly Tag[]): Promise<Reading> {
    try {
      const status = (await unlessDeclined(this.#client.readStatus(POLL))) ?? "unknown";
      const details = await this.#details(status);
      const clock = await unlessDeclined(this.#client.readClock(POLL));
      return { station: { status, clock: clock?.time, ...details }, values: await this.#values(tags), active: [] };
    } catch (error) {
      // What comes back may hold another program.
      this.#known = undefined;
      throw error;
    }
  }

  async matchProgram(): Promise<ProgramMatch> {
    if (!this.#expected) return "same";
    if (isSameProgram(this.#expected, await unlessDeclined(this.#client.readProgramInfo()))) return "same";
    return (await this.#client.isVirtual()) ? "other" : "unchecked";
  }

  write(tag: Tag, value: Value): Promise<void> {
    return this.#client.write(tag, value);
  }

  async #details(status: string): Promise<Details> {
    const atMs = performance.now();
    if (this.#known?.status === status && atMs - this.#known.atMs < DETAILS_INTERVAL_MS) return this.#known.details;
    const entries = await unlessDeclined(this.#client.readHistory(POLL));
    const history = entries?.map(({ time = "", text }) => ({ time, message: text, place: "", count: 1 }));
    const details = { history, program: await this.matchProgram(), ...(await this.#processor()) };
    this.#known = { details, status, atMs };
    return details;
  }

  /** Only the virtual PCD has a telegram for these. */
  async #processor(): Promise<Pick<Details, "errorLed" | "detail">> {
    if (!(await this.#client.isVirtual(POLL))) return {};
    const state = await unlessDeclined(callProcedure(this.#client, PROCEDURES.readDebugState, {}));
    return { errorLed: state?.errorLed, detail: state?.haltReason };
  }

  /** Halves what the station refuses, so that one address that it lacks does not blank the others. */
  async #values(tags: readonly Tag[]): Promise<readonly (Value | undefined)[]> {
    const values = tags.length === 0 ? [] : await unlessDeclined(this.#client.readMany(tags, POLL));
    if (values || tags.length === 1) return values ?? [undefined];
    const half = tags.length >> 1;
    return [...(await this.#values(tags.slice(0, half))), ...(await this.#values(tags.slice(half)))];
  }
}
