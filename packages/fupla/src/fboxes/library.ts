import { ALARM_LISTS } from "./alarming/list.ts";
import { ASSIGNMENTS } from "./communication/assignment.ts";
import { EXCHANGES } from "./communication/transfers.ts";
import { DDC } from "./ddc/index.ts";
import type { FBoxDefinition } from "./definition.ts";
import { HEAVAC } from "./heavac/index.ts";
import { MAIL } from "./ip/mail.ts";
import { NAME_QUERY } from "./ip/name-query.ts";
import { MODBUS_CLIENTS } from "./modbus/clients.ts";
import { MODBUS_SERVERS } from "./modbus/servers.ts";
import { MODBUS_TRANSFERS } from "./modbus/transfers.ts";
import { ANALOGUE } from "./standard/analogue.ts";
import { ARITHMETIC } from "./standard/arithmetic.ts";
import { BINARY } from "./standard/binary.ts";
import { BITWISE } from "./standard/bitwise.ts";
import { BLINKERS } from "./standard/blinker.ts";
import { BLOCK_CALLS } from "./standard/block-call.ts";
import { CLOCKS } from "./standard/clock.ts";
import { COMPARISONS } from "./standard/comparison.ts";
import { CONVERTERS } from "./standard/converter.ts";
import { COUNTERS } from "./standard/counter.ts";
import { FIELDS } from "./standard/fields.ts";
import { FLIP_FLOPS } from "./standard/flip-flop.ts";
import { FLOATS } from "./standard/float.ts";
import { GRAFTEC } from "./standard/graftec.ts";
import { INDIRECT } from "./standard/indirect.ts";
import { LADDER } from "./standard/ladder.ts";
import { SPECIAL } from "./standard/special.ts";
import { SYSTEM } from "./standard/system.ts";
import { TIMERS } from "./standard/timer.ts";
import { TRANSFERS } from "./standard/transfer.ts";

/** The FBox library, by the names that pages in code use. `docs/reference/fboxes.md` describes each box. */
export const fbox = {
  ...BINARY,
  ...FLIP_FLOPS,
  ...COUNTERS,
  ...TIMERS,
  ...CLOCKS,
  ...BLINKERS,
  ...ARITHMETIC,
  ...COMPARISONS,
  ...BITWISE,
  ...TRANSFERS,
  ...FLOATS,
  ...CONVERTERS,
  ...FIELDS,
  ...INDIRECT,
  ...LADDER,
  ...BLOCK_CALLS,
  ...GRAFTEC,
  ...SPECIAL,
  ...SYSTEM,
  ...ANALOGUE,
  ...ASSIGNMENTS,
  ...EXCHANGES,
  ...MAIL,
  ...NAME_QUERY,
  ...MODBUS_CLIENTS,
  ...MODBUS_TRANSFERS,
  ...MODBUS_SERVERS,
  ...HEAVAC,
  ...DDC,
  ...ALARM_LISTS,
} as const;

/** Every box of the library. */
export const FBOXES: readonly FBoxDefinition[] = Object.values(fbox);

const BY_MACRO = indexFBoxes(FBOXES);

/** The library's box for a macro name of a page file, in any letter case. */
export function findFBox(macro: string): FBoxDefinition | undefined {
  return BY_MACRO.get(String(macro).toUpperCase());
}

/** By macro name in capitals. An alias never hides a box that has that name itself. */
export function indexFBoxes(boxes: readonly FBoxDefinition[]): Map<string, FBoxDefinition> {
  const aliases = boxes.flatMap((box) => (box.aliases ?? []).map((alias) => [alias.toUpperCase(), box] as const));
  return new Map([...aliases, ...boxes.map((box) => [box.macro.toUpperCase(), box] as const)]);
}
