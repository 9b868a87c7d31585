import { DOCUMENTED, familiesOf, type Traits } from "./family.ts";
import { ARGUMENT, block, element, fixed, LINK, number, numbered, target, value32, WORDS } from "./operands.ts";
import type { InstructionInfo, OperandInfo } from "./types.ts";

const blocks = familiesOf("block");
const graftec = familiesOf("graftec");
const control = familiesOf("control");
const definition = familiesOf("definition");

const IF: Traits = { condition: "optional" };
const DOCUMENTED_IF: Traits = { ...DOCUMENTED, ...IF };
const LINE: OperandInfo = { ...fixed(number("line", 0, 0xffff)), jump: "block" };
const OFFSET: OperandInfo = { ...number("offset", -4096, 4095), jump: "relative" };
const POINTER = target(numbered("register", "R"));
const SEMAPHORE = numbered("semaphore", "SEMA");

export const FLOW_INSTRUCTIONS: readonly InstructionInfo[] = [
  ...blocks(
    [block("COB"), value32("supervision time", 0)],
    { ...DOCUMENTED, opens: "COB" },
    {
      COB: "Begins a cyclic block. The supervision time counts in 10 ms, and 0 turns it off.",
    },
  ),
  ...blocks([], { ...DOCUMENTED, closes: "COB" }, { ECOB: "Ends a cyclic block." }),
  ...blocks([block("XOB")], { ...DOCUMENTED, opens: "XOB" }, { XOB: "Begins an exception block." }),
  ...blocks([], { ...DOCUMENTED, closes: "XOB" }, { EXOB: "Ends an exception block." }),
  ...blocks([block("PB")], { ...DOCUMENTED, opens: "PB" }, { PB: "Begins a program block, which has no parameters." }),
  ...blocks([], { ...DOCUMENTED, closes: "PB" }, { EPB: "Returns from a program block." }),
  ...blocks([block("FB")], { ...DOCUMENTED, opens: "FB" }, { FB: "Begins a function block, which has parameters." }),
  ...blocks([], { ...DOCUMENTED, closes: "FB" }, { EFB: "Returns from a function block." }),
  ...blocks([target(block("PB"))], DOCUMENTED_IF, { CPB: "Calls a program block." }),
  ...blocks([POINTER], { ...IF, flags: "E" }, { CPBI: "Calls the program block whose number is in a register." }),
  ...blocks([target(block("FB"))], { ...DOCUMENTED_IF, rest: ARGUMENT }, { CFB: "Calls a function block." }),
  ...blocks([], IF, { NCOB: "Gives way to the next COB, and goes on from here in the next cycle." }),
  ...blocks([target(block("COB"))], IF, { SCOB: "Suspends a COB.", CCOB: "Lets a suspended COB go on." }),
  ...blocks([target(block("COB")), fixed(number("line", 0, 0xffff))], IF, {
    RCOB: "Restarts a COB at a line, counted from its start.",
  }),

  ...graftec([block("SB")], { opens: "SB" }, { SB: "Begins a sequential block, which holds steps and transitions." }),
  ...graftec([], { closes: "SB" }, { ESB: "Ends a sequential block." }),
  ...graftec(
    [block("ST")],
    { opens: "ST", rest: LINK },
    {
      IST: "Begins an initial step. I and O list the transitions before and after it.",
      ST: "Begins a step. I and O list the transitions before and after it.",
    },
  ),
  ...graftec([], { closes: "ST" }, { EST: "Ends a step." }),
  ...graftec(
    [block("TR")],
    { opens: "TR", rest: LINK },
    {
      TR: "Begins a transition. I and O list the steps before and after it.",
    },
  ),
  ...graftec([], { closes: "TR", accu: "reads" }, { ETR: "Ends a transition, which fires if the ACCU is high." }),
  ...graftec([target(block("SB"))], DOCUMENTED_IF, { CSB: "Runs a sequential block until it has to wait." }),
  ...graftec(
    [target(block("SB")), block("ST")],
    { ...IF, rest: block("ST") },
    {
      RSB: "Restarts a sequential block at the listed steps.",
    },
  ),

  ...control([target(OFFSET)], DOCUMENTED_IF, { JR: "Jumps by a number of program lines, counted from the JR." }),
  ...control([target(LINE)], DOCUMENTED_IF, { JPD: "Jumps to a line, counted from the start of the block." }),
  ...control([POINTER], DOCUMENTED_IF, { JPI: "As JPD, with the line in a register." }),
  ...control([], IF, { HALT: "Halts the CPU until it is restarted." }),
  ...control([SEMAPHORE], { accu: "writes" }, { LOCK: "Takes a semaphore. The ACCU tells whether it was free." }),
  ...control([SEMAPHORE], {}, { UNLOCK: "Frees a semaphore." }),
  ...control([], DOCUMENTED, { NOP: "Does nothing." }),

  ...definition([fixed(number("flags", 0, 16384))], {}, { DEFVM: "Makes the flags below this address volatile." }),
  ...definition(
    [fixed(number("timers", 0, 1600))],
    {},
    {
      DEFTC: "Makes the addresses below this one timers, and the others counters.",
    },
  ),
  ...definition([fixed(number("time base", 1, 1000))], {}, { DEFTB: "Sets the time base, in 10 ms." }),
  ...definition(
    [fixed(number("interval", 10, 0xffff))],
    {},
    {
      DEFTR: "Makes timers count milliseconds, in steps of this interval.",
    },
  ),
  ...definition(
    [fixed(element("last", ["O", "F", ...WORDS]))],
    {},
    {
      DEFWPR: "Protects the addresses up to this one from remote writes in Run.",
      DEFWPH: "Protects the addresses up to this one from remote writes in Halt.",
    },
  ),
  ...definition(
    [fixed(element("amount", ["R", "F", "M"]))],
    {},
    {
      DEFTMP: "Reserves temporary registers, flags or kilobytes of memory.",
    },
  ),
];
