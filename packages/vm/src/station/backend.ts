import { formatClock } from "@pcd-sdk/core/internal";
import { readProgramInfo } from "@pcd-sdk/isa";
import { type CpuTarget, createClock, type HistoryLine, type StationBackend } from "@pcd-sdk/sbus";
import { VIRTUAL_FIRMWARE } from "@pcd-sdk/sbus/virtual";
import { machineOf } from "../host/machine-of.ts";
import type { HistoryCause, HistoryRecord } from "../machine/history.ts";
import type { Machine } from "../machine/machine.ts";
import type { VirtualPcd } from "../virtual-pcd.ts";
import { dataHandlers } from "./data-access.ts";
import { procedureHandlers } from "./procedures.ts";
import { programHandlers } from "./program-access.ts";

/** S-Bus has 16 characters for an entry. */
const HISTORY_TEXTS: Readonly<Record<HistoryCause, string>> = {
  "power-failure": "POWER FAILURE",
  "extension-power-failure": "EXTENSION POWER",
  "battery-low": "BATTERY LOW",
  "hardware-fault": "HARDWARE FAULT",
  "event-overload": "SYSTEM OVERLOAD",
  "invalid-instruction": "INVALID OPCODE",
  "too-many-transitions": ">32 TRANSITIONS",
  "call-depth": "CALL DEPTH",
  supervision: "COB SUPERVISION",
  "index-overflow": "INDEX OVERFLOW",
  "error-flag": "ERROR FLAG",
  "missing-xob": "XOB MISSING",
  "remote-io-lost": "RIO LOST",
  modbus: "MODBUS CALL REFUSED",
  watchdog: "WATCHDOG",
  halt: "HALT INSTRUCTION",
};

const HALT_CAUSES: readonly HistoryCause[] = ["halt", "invalid-instruction", "power-failure"];

/** What a virtual PCD answers on S-Bus, for `createStation` and `openServer` of the sbus package. */
export function createPcdBackend(plc: VirtualPcd): StationBackend {
  const machine = machineOf(plc);
  return {
    ...dataHandlers(machine),
    ...programHandlers(machine),
    ...controlHandlers(plc),
    ...procedureHandlers(plc),
    readFirmware: () => VIRTUAL_FIRMWARE,
    identity: () => ({ product: "Virtual PCD", firmware: VIRTUAL_FIRMWARE.version }),
    programInfo: () => readProgramInfo(plc.program),
    readClock: () => createClock(plc.clock),
    writeClock({ clock }) {
      plc.clock = clock.time;
      return true;
    },
    history: () => machine.history.list().map(historyEntry),
    readHaltReason: () => haltReason(machine),
  };
}

function controlHandlers(plc: VirtualPcd): Partial<StationBackend> {
  const ifFitted = (cpu: CpuTarget, action: () => void): boolean => {
    if (isFitted(cpu)) action();
    return isFitted(cpu);
  };
  return {
    readStatus({ cpu }) {
      if (!isFitted(cpu)) return "disconnected";
      return plc.debugger.isConditionalRun ? "conditional-run" : plc.status;
    },
    run: ({ cpu }) => ifFitted(cpu, () => plc.run()),
    stop: ({ cpu }) => ifFitted(cpu, () => plc.stop()),
    // A real PCD also waits in Stop after a restart by telegram.
    restart: ({ cpu, mode }) =>
      ifFitted(cpu, () => {
        plc.restart(mode);
        plc.stop();
      }),
    triggerXob({ xob }) {
      if (plc.status !== "run") return false;
      plc.hardware.triggerXob(xob);
      return true;
    },
  };
}

function isFitted(cpu: CpuTarget): boolean {
  return cpu === 0 || typeof cpu === "string";
}

function historyEntry({ incident, clockMs }: HistoryRecord): HistoryLine {
  return { text: HISTORY_TEXTS[incident.cause], detail: incident.programLine ?? 0, time: formatClock(clockMs) };
}

function haltReason({ state, history }: Machine): HistoryLine {
  if (state.status !== "halt") return { text: "EVERYTHING IS OK", detail: 0 };
  const record = history
    .list()
    .findLast(({ incident }) => HALT_CAUSES.includes(incident.cause) && incident.message === state.haltReason);
  return record ? historyEntry(record) : { text: String(state.haltReason).toUpperCase(), detail: 0 };
}
