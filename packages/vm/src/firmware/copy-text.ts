import type { SystemFunctionCall } from "../host/system-calls.ts";
import type { DataItem } from "../machine/data-store.ts";
import type { Machine } from "../machine/machine.ts";
import { expandText } from "../network/channels/text-fields.ts";
import { attempt, Unusable } from "../network/channels/unusable.ts";
import type { FirmwareLibrary } from "./library.ts";

/** The library of texts and DBs. */
export const TEXTS: FirmwareLibrary = { 0: copyText };

const PARAMETER = { source: 0, destination: 1, count: 2, error: 3 } as const;
const TOO_SHORT = 12;
/** Ours: the firmware's codes for other faults are not known. */
const OTHER_FAULT = -1;
const SPACE = 0x20;

function copyText(machine: Machine, call: SystemFunctionCall): void {
  if (call.parameters.length <= PARAMETER.error) {
    call.fail("it takes a source, a destination, and registers or 0 for the count and the error code");
    return;
  }
  const finish = (count: number, error: number, message?: string): void => {
    if (call.parameters[PARAMETER.count]?.type === "R") call.write(PARAMETER.count, count);
    if (call.parameters[PARAMETER.error]?.type === "R") call.write(PARAMETER.error, error);
    if (message !== undefined) call.fail(message);
  };
  const number = call.read(PARAMETER.destination);
  const destination = machine.data.get(number);
  const text = attempt(() => expandText(machine, call.read(PARAMETER.source)));
  if (text instanceof Unusable) finish(0, OTHER_FAULT, text.message);
  else if (!destination) finish(0, OTHER_FAULT, `Text or DB ${number} does not exist`);
  else if (!destination.writable) finish(0, OTHER_FAULT, `Text or DB ${number} lies in flash and cannot be written`);
  else {
    const room = store(destination, text);
    if (text.length <= room) finish(text.length, 0);
    else finish(room, TOO_SHORT, `Text or DB ${number} holds ${room} characters, not ${text.length}`);
  }
}

/** Fills the item with the text and then spaces, a DB with the first character in the top byte. Returns its size. */
function store({ content }: DataItem, text: string): number {
  const bytes = Uint8Array.from({ length: content.byteLength }, (_, n) =>
    n < text.length ? text.charCodeAt(n) : SPACE,
  );
  const view = new DataView(bytes.buffer);
  content.set(content instanceof Int32Array ? content.map((_, n) => view.getInt32(4 * n)) : bytes);
  return bytes.length;
}
