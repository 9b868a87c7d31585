import { DOCUMENTED, familiesOf } from "./family.ts";
import { BITS, element, indexed, number, writtenBit } from "./operands.ts";
import type { InstructionInfo } from "./types.ts";

const family = familiesOf("bit");
const CONTACT = indexed(element("bit", [...BITS, "T", "C"]));
const COIL = indexed(writtenBit("bit", ["O", "F"], "write"));
const WRITES = { ...DOCUMENTED, accu: "writes" } as const;
const MODIFIES = { ...DOCUMENTED, accu: "modifies" } as const;
const READS = { ...DOCUMENTED, accu: "reads" } as const;
const CONDITIONAL = { ...DOCUMENTED, accu: "conditional" } as const;
const ACC = { ...MODIFIES, condition: "required" } as const;
const DELAYED = { accu: "conditional", flags: "E" } as const;

export const BIT_INSTRUCTIONS: readonly InstructionInfo[] = [
  ...family([CONTACT], WRITES, {
    STH: "Begins a linkage with the bit.",
    STL: "Begins a linkage with the inverse of the bit.",
  }),
  ...family([CONTACT], MODIFIES, {
    ANH: "Puts the bit in series with the current branch.",
    ANL: "Puts the inverse of the bit in series with the current branch.",
    ORH: "Begins a parallel branch with the bit.",
    ORL: "Begins a parallel branch with the inverse of the bit.",
    XOR: "Inverts the ACCU if the bit is high.",
  }),
  ...family([], ACC, { ACC: "Makes the ACCU high (H), low (L), its inverse (C) or a status flag (P, N, Z, E)." }),
  ...family([indexed(element("memory", ["F"], "modify"))], MODIFIES, {
    DYN: "Leaves the ACCU high only on its rising edge. The flag remembers the last state.",
  }),
  ...family([COIL], READS, { OUT: "Copies the ACCU to the bit." }),
  ...family([COIL], CONDITIONAL, { SET: "Makes the bit high.", RES: "Makes the bit low." }),
  ...family([{ ...COIL, access: "modify" }], CONDITIONAL, { COM: "Inverts the bit." }),
  ...family([COIL, number("delay", 0, 0xffff)], DELAYED, {
    SETD: "Makes the bit high after a number of time base ticks.",
    RESD: "Makes the bit low after a number of time base ticks.",
  }),
];
