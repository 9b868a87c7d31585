import type { BuiltDevice } from "@pcd-sdk/build";
import {
  type Encoding,
  type ParseValueOptions,
  PcdError,
  type PcdSymbol,
  parseValue,
  type Tag,
  type Value,
} from "@pcd-sdk/core";
import { type Program, timerSettingsOf } from "@pcd-sdk/isa";
import { createCrossReference } from "@pcd-sdk/linker";
import { type IoPoint, isGenerated, listIoPoints } from "../program/io-points.ts";
import { type LivePicture, listPictures, NO_TAGS } from "./pictures.ts";
import { Points } from "./points.ts";
import {
  type Action,
  MAX_ROWS,
  type Overview,
  type Picture,
  type Point,
  type ProgramMatch,
  type SearchResult,
  type Snapshot,
  type WireValue,
} from "./protocol.ts";
import type { Target } from "./target.ts";

/** What a live page shows. */
export interface Subject {
  readonly program?: Program;
  readonly build?: BuiltDevice;
  readonly encoding?: Encoding;
  readonly symbols?: readonly PcdSymbol[];
  readonly tags?: readonly Tag[];
  readonly readOnly: boolean;
}

function toWire(value: Value | undefined): WireValue {
  return typeof value === "number" && !Number.isFinite(value) ? String(value) : (value ?? null);
}

/** In another program the addresses mean something else, and the compiler's own flags hold only for one very build. */
function holdsIn(match: ProgramMatch, { name = "" }: Tag): boolean {
  return match === "same" || (match === "unchecked" && !isGenerated(name));
}

/** Answers the requests of the live page. It knows nothing of HTTP. */
export class Session {
  readonly overview: Overview;
  readonly #target: Target;
  readonly #timing: ParseValueOptions;
  readonly #points: Points;
  readonly #pictures: readonly LivePicture[];

  constructor(target: Target, { program, build, encoding, symbols = [], tags = [], readOnly }: Subject) {
    const { isVirtual, description } = target;
    const crossReference = program && createCrossReference(program);
    const io = crossReference ? listIoPoints(crossReference, program.device?.modules) : [];
    const isWritable = (tag: Tag): boolean => !readOnly && (isVirtual || tag.type !== "I");
    this.#target = target;
    this.#timing = { timeBaseMs: program && timerSettingsOf(program).unitMs };
    this.#points = new Points({ tags, programSymbols: program?.symbols ?? [], otherSymbols: symbols }, isWritable);
    this.#pictures = build && crossReference ? listPictures(build, crossReference, { isVirtual, encoding }) : [];
    this.overview = {
      name: program?.name ?? "PCD",
      station: description,
      isVirtual,
      readOnly,
      actions: readOnly ? [] : (Object.keys(target.actions) as Action[]),
      pictures: this.#pictures.map(({ entry }) => entry),
      inputs: this.#describeIo(io, "I"),
      outputs: this.#describeIo(io, "O"),
    };
  }

  picture(index: number): Picture {
    return this.#pictureAt(index).draw();
  }

  search(text: string): SearchResult {
    return this.#points.search(text);
  }

  async snapshot(keys: readonly string[], pictureIndex: number | undefined): Promise<Snapshot> {
    const entries = keys.map((key) => this.#points.get(key));
    const picture = pictureIndex === undefined ? undefined : this.#pictureAt(pictureIndex);
    const { wires, connectors } = picture?.tags() ?? NO_TAGS;
    const tags = [...entries.map(({ tag }) => tag), ...wires.values(), ...connectors.values()];
    const { station, values, active } = await this.#target.read(tags, picture?.chart);
    const found = new Map(tags.map((tag, index) => [tag, values[index]]));
    const shown = (tag: Tag, isOfProgram: boolean): WireValue =>
      isOfProgram && !holdsIn(station.program, tag) ? null : toWire(found.get(tag));
    const byPart = (parts: ReadonlyMap<number, Tag>): Record<number, WireValue> =>
      Object.fromEntries(Array.from(parts, ([part, tag]) => [part, shown(tag, true)]));
    return {
      station,
      values: Object.fromEntries(entries.map(({ key, tag, isOfProgram }) => [key, shown(tag, isOfProgram)])),
      picture: {
        wires: byPart(wires),
        connectors: byPart(connectors),
        active: station.program === "same" ? active : [],
      },
    };
  }

  /** Text is what the user has typed. */
  async write(key: string, value: Value | string): Promise<void> {
    this.#requireWritable();
    const { tag, isOfProgram } = this.#points.get(key);
    if (isOfProgram && !holdsIn(await this.#target.matchProgram(), tag)) {
      throw new PcdError("viewer/other-program", `${tag.name} was not written: the PCD holds another program`);
    }
    await this.#target.write(tag, typeof value === "string" ? parseValue(value, tag, this.#timing) : value);
  }

  async control(action: string): Promise<void> {
    this.#requireWritable();
    const offered = this.overview.actions.find((candidate) => candidate === action);
    if (!offered) throw new PcdError("viewer/bad-request", `This PCD has no action ${action}`);
    await this.#target.actions[offered]?.();
  }

  setSpeed(speed: number): void {
    this.#requireWritable();
    if (!this.#target.setSpeed) throw new PcdError("viewer/bad-request", "The speed of this PCD cannot be changed");
    this.#target.setSpeed(speed);
  }

  #requireWritable(): void {
    if (this.overview.readOnly) throw new PcdError("viewer/read-only", "This page is read-only");
  }

  #pictureAt(index: number): LivePicture {
    const picture = this.#pictures[index];
    if (!picture) throw new PcdError("viewer/bad-request", `There is no picture ${index}`);
    return picture;
  }

  #describeIo(io: readonly IoPoint[], type: IoPoint["type"]): Point[] {
    const points = io.filter((point) => point.type === type).slice(0, MAX_ROWS);
    return points.map((point) => this.#points.describeIo(point));
  }
}
