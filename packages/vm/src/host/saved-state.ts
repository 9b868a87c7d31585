import { PcdError } from "@pcd-sdk/core";
import {
  concatBytes,
  decodeUtf8,
  deflate,
  encodeUtf8,
  inflate,
  sameBytes,
  sha256,
  startsWithBytes,
  toHex,
} from "@pcd-sdk/core/internal";
import { restoreContext, saveContext } from "../machine/context.ts";
import { createDataStore } from "../machine/data-store.ts";
import type { HistoryRecord } from "../machine/history.ts";
import type { Machine } from "../machine/machine.ts";
import { BUDGET, CONSTANT_BASE } from "../machine/memory.ts";
import { type Context, createMachineState, type MachineState } from "../machine/state.ts";

// A saved state is the signature, one byte of version, the SHA-256 of the rest, and a deflated `Snapshot` as JSON.
const SIGNATURE = "PCDSTATE";
const VERSION = 2;
const DIGEST_START = SIGNATURE.length + 1;
const BODY_START = DIGEST_START + 32;
const MAX_JSON_BYTES = 256 * 1024 * 1024;

interface Snapshot {
  readonly program: string;
  readonly state: MachineState;
  readonly processor: Context;
  /** The cells that are not 0, as pairs of cell and value. */
  readonly media: readonly (readonly [number, number])[];
  /** The texts and DBs that can be written. */
  readonly items: readonly (readonly [number, readonly number[]])[];
  readonly history: readonly HistoryRecord[];
  readonly inputs: readonly number[];
  readonly forced: readonly (readonly [number, { mask: number; value: number }])[];
}

export function saveState(machine: Machine): Uint8Array {
  const body = deflate(encodeUtf8(JSON.stringify(takeSnapshot(machine))));
  return concatBytes([encodeUtf8(SIGNATURE), [VERSION], sha256(body), body]);
}

/** Changes nothing unless the whole state is good. */
export function restoreState(machine: Machine, bytes: Uint8Array): void {
  const snapshot = readSnapshot(bytes);
  if (snapshot.program !== fingerprint(machine)) {
    throw new PcdError("vm/state-of-other-program", "The state was saved with a different program loaded");
  }
  if (!fits(snapshot, machine)) throw damaged("it does not have the content of one");
  machine.state = completed(snapshot.state);
  machine.stoppedBefore = -1;
  machine.set(BUDGET, 0);
  restoreContext(machine, snapshot.processor);
  machine.words.fill(0, 0, CONSTANT_BASE);
  for (const [cell, value] of snapshot.media) machine.set(cell, value);
  for (const [number, content] of snapshot.items) machine.data.get(number)?.content.set(content);
  machine.history.clear();
  for (const { incident, clockMs, count } of snapshot.history) machine.history.add(incident, clockMs, count);
  machine.inputs.clear();
  for (const cell of snapshot.inputs) machine.inputs.add(cell);
  machine.forced.clear();
  for (const [cell, held] of snapshot.forced) machine.forced.set(cell, held);
}

/** Version 1 has nothing of the firmware libraries, so they are as in a new PCD. */
function completed(state: MachineState): MachineState {
  const fresh = createMachineState(state);
  return { ...fresh, ...state, system: { ...fresh.system, ...state.system } };
}

function takeSnapshot(machine: Machine): Snapshot {
  const media: [number, number][] = [];
  for (let cell = 0; cell < CONSTANT_BASE; cell++) if (machine.get(cell) !== 0) media.push([cell, machine.get(cell)]);
  return {
    program: fingerprint(machine),
    state: machine.state,
    processor: saveContext(machine),
    media,
    items: [...machine.data].filter(([, item]) => item.writable).map(([number, item]) => [number, [...item.content]]),
    history: machine.history.list(),
    inputs: [...machine.inputs],
    forced: [...machine.forced],
  };
}

function readSnapshot(bytes: Uint8Array): Snapshot {
  if (!(bytes instanceof Uint8Array)) throw damaged("it is not a Uint8Array");
  if (!startsWithBytes(bytes, SIGNATURE)) throw damaged(`it does not begin with ${SIGNATURE}`);
  const version = bytes[SIGNATURE.length] ?? 0;
  if (version > VERSION) {
    throw new PcdError("vm/newer-format", `The state has version ${version}, and this release reads up to ${VERSION}`);
  }
  const body = bytes.subarray(BODY_START);
  if (version < 1 || !sameBytes(sha256(body), bytes.subarray(DIGEST_START, BODY_START))) {
    throw damaged("it is truncated or has been changed");
  }
  try {
    return { ...JSON.parse(decodeUtf8(inflate(body, "zlib", MAX_JSON_BYTES))) };
  } catch (cause) {
    throw damaged("its content cannot be unpacked", cause);
  }
}

/** The digest rules out damage. This refuses what some other program may have written in the same envelope. */
function fits(snapshot: Snapshot, machine: Machine): boolean {
  const { media, items, history, inputs, forced, state, processor } = snapshot;
  const lists = [media, items, history, inputs, forced, processor?.registers, processor?.frames, state?.run?.cobs];
  if (!lists.every(Array.isArray) || state.run.cobs.length !== machine.code.cobs.length || !state.system) return false;
  return items.every(([number, content]) => machine.data.get(number)?.content.length === content?.length);
}

/** Covers what the state relies on: the code, the size of each text and DB, and the first content of those in program memory. */
function fingerprint({ program }: Machine): string {
  const bytesOf = (view: ArrayBufferView): Uint8Array => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  const parts = [bytesOf(program.code)];
  for (const [number, { content, ram }] of [...createDataStore(program)].sort(([a], [b]) => a - b)) {
    parts.push(encodeUtf8(`${number} ${ram} ${content.length} ${content.BYTES_PER_ELEMENT};`));
    if (!ram) parts.push(bytesOf(content));
  }
  return toHex(sha256(concatBytes(parts)));
}

function damaged(reason: string, cause?: unknown): PcdError {
  return new PcdError("vm/damaged-state", `This is not a usable saved state: ${reason}`, { cause });
}
