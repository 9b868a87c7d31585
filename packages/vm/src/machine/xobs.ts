import type { HistoryCause } from "./history.ts";

/** The XOBs that the firmware itself refers to. */
export const Xob = {
  PowerFailure: 0,
  BatteryLow: 2,
  Overload: 7,
  InvalidInstruction: 8,
  TooManyTransitions: 9,
  CallDepth: 10,
  Supervision: 11,
  IndexOverflow: 12,
  ErrorFlag: 13,
  ColdStart: 16,
  FirstInterrupt: 20,
} as const;

export interface XobInfo {
  /** 4 is the highest. */
  readonly priority: number;
  /** Present where the XOB reports a fault rather than an ordinary event. */
  readonly fault?: { readonly cause: HistoryCause; readonly message: string };
}

const fault = (priority: number, cause: HistoryCause, message: string): XobInfo => ({
  priority,
  fault: { cause, message },
});

const EVENT: XobInfo = { priority: 3 };

const XOBS: Readonly<Record<number, XobInfo>> = {
  0: fault(4, "power-failure", "The power supply failed"),
  1: fault(2, "extension-power-failure", "The supply of an extension failed"),
  2: fault(2, "battery-low", "The battery is low"),
  3: fault(3, "hardware-fault", "The temporary data overflowed"),
  4: fault(1, "hardware-fault", "The I/O bus had a parity error"),
  5: fault(1, "hardware-fault", "An I/O module did not answer"),
  6: fault(1, "hardware-fault", "An external error was signalled"),
  7: fault(1, "event-overload", "Too many XOBs are waiting"),
  8: fault(4, "invalid-instruction", "The instruction is invalid"),
  9: fault(1, "too-many-transitions", "Too many transitions are active"),
  10: fault(1, "call-depth", "Calls are nested too deeply"),
  11: fault(3, "supervision", "A COB exceeded its supervision time"),
  12: fault(1, "index-overflow", "The index register overflowed"),
  13: fault(1, "error-flag", "The Error flag was set"),
  16: { priority: 4 },
  30: fault(1, "remote-io-lost", "A remote I/O station was lost"),
};

export function xobInfo(xob: number): XobInfo {
  return XOBS[xob] ?? EVENT;
}

/** Only a power failure and an invalid instruction cannot wait for another XOB to end. */
export function interruptsOtherXobs(xob: number): boolean {
  return xob === Xob.PowerFailure || xob === Xob.InvalidInstruction;
}
