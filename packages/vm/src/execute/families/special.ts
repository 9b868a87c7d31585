import { CENTURY } from "@pcd-sdk/core/internal";
import { REGISTER_SPANS } from "@pcd-sdk/isa";
import { savedRegister } from "../../machine/context.ts";
import { setError } from "../../machine/exceptions.ts";
import type { Machine } from "../../machine/machine.ts";
import { ERROR, FRAME_CALL_LINE, INDEX } from "../../machine/memory.ts";
import { joinDigits, readClock, splitDigits, writeClock } from "../clock-access.ts";
import { checkSpan, type Handler, type Handlers } from "../operations.ts";

const DIAG_CALL_LEVELS = 8;
const TEST_RAM_KEPT = 400;
const DATE_SPAN = 1_000_000;

const absentHardware: Handler = (machine, _operands, { instruction }) =>
  setError(machine, `${instruction.info.mnemonic} needs hardware that the virtual PCD does not have`);

export const SPECIAL_HANDLERS = {
  RTIME(machine, [first]) {
    if (!checkSpan(machine, first, REGISTER_SPANS.RTIME)) return;
    const { hour, minute, second, week, weekday, year, month, day } = readClock(machine);
    machine.set(first, joinDigits(hour, minute, second));
    machine.set(first + 1, (week * 10 + weekday) * DATE_SPAN + joinDigits(year % 100, month, day));
  },
  /** The week and the weekday follow from the date. */
  WTIME(machine, [first]) {
    if (!checkSpan(machine, first, REGISTER_SPANS.WTIME)) return;
    const [hour, minute, second] = splitDigits(machine.get(first));
    const [year, month, day] = splitDigits(machine.get(first + 1) % DATE_SPAN);
    writeClock(machine, { year: CENTURY + year, month, day, hour, minute, second });
  },
  DIAG: writeDiagnosis,
  /** Virtual hardware passes every self-test, unless the host has made it lose its RAM. */
  TEST(machine, _operands, { instruction }) {
    const asksForRam = instruction.operands[0]?.value === TEST_RAM_KEPT;
    machine.setAccu(!(asksForRam && machine.state.flash.restoredAfterRamLoss));
  },
  CSF(machine, [library, number, ...parameters]) {
    const call = machine.systemFunctions.get(`${library}/${number}`);
    if (!call) return setError(machine, `CSF ${library}, ${number} has no handler`);
    machine.set(ERROR, 0);
    machine.noteEffect();
    call(parameters);
  },
  RDP: absentHardware,
  RDPW: absentHardware,
  RDPB: absentHardware,
  RDPI: absentHardware,
  RDPWI: absentHardware,
  RDPBI: absentHardware,
  WRP: absentHardware,
  WRPW: absentHardware,
  WRPB: absentHardware,
  WRPI: absentHardware,
  WRPWI: absentHardware,
  WRPBI: absentHardware,
  ALGI: absentHardware,
  ALGO: absentHardware,
  LRXD: absentHardware,
  LTXD: absentHardware,
  LRXS: absentHardware,
  LTXS: absentHardware,
} satisfies Handlers;

/** Outside an XOB, every register is 0. */
function writeDiagnosis(machine: Machine, [first = 0]: readonly number[]): void {
  if (!checkSpan(machine, first, REGISTER_SPANS.DIAG)) return;
  machine.words.fill(0, first, first + REGISTER_SPANS.DIAG);
  const running = machine.state.run.runningXobs.at(-1);
  if (!running) return;
  const { xob, line, interrupted } = running;
  const callLines = interrupted.frames.slice(0, DIAG_CALL_LEVELS).map((frame) => frame[FRAME_CALL_LINE] ?? 0);
  machine.words.set(
    machine.hidesLayout ? [xob, 1] : [xob, line, savedRegister(interrupted, INDEX), ...callLines],
    first,
  );
}
