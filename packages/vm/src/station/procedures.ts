import { requireOneOf } from "@pcd-sdk/core";
import { readProgram, writeProgram } from "@pcd-sdk/isa";
import type { StationBackend } from "@pcd-sdk/sbus";
import { type DataItemInfo, type FlashState, serveProcedures } from "@pcd-sdk/sbus/virtual";
import { machineOf } from "../host/machine-of.ts";
import type { Machine } from "../machine/machine.ts";
import type { VirtualPcd } from "../virtual-pcd.ts";
import { listProtections } from "./data-access.ts";
import { debugProcedures } from "./debug-procedures.ts";
import { PasswordLock } from "./password-lock.ts";

/** What only a virtual PCD answers: download and upload, flash, the password and the debugger. */
export function procedureHandlers(plc: VirtualPcd): Pick<StationBackend, "extensions" | "isLocked"> {
  const machine = machineOf(plc);
  const lock = new PasswordLock(machine);
  const readFlash = (): FlashState => ({
    program: plc.flash.program?.name,
    restoredAfterRamLoss: machine.state.flash.restoredAfterRamLoss,
  });
  const extensions = serveProcedures({
    ...debugProcedures(plc),
    download({ attachment, run, firstTimeData, saveToFlash }) {
      plc.load(readProgram(attachment), { firstTimeData });
      // Whoever has set a new password is not locked out of verifying the download.
      lock.open();
      if (saveToFlash) plc.flash.save();
      if (run) plc.run();
      return {};
    },
    upload: () => ({ attachment: writeProgram(plc.program) }),
    uploadConfiguration: () => ({ device: plc.program.device }),
    listData: () => ({
      items: listWritableItems(machine),
      isLocked: lock.isLocked,
      protections: listProtections(machine),
    }),
    readFlash,
    changeFlash({ action }) {
      plc.flash[requireOneOf("The action", action, ["save", "restore", "erase"])]();
      return readFlash();
    },
    challenge: () => lock.challenge(),
    unlock({ proof }) {
      lock.unlock(proof);
      return {};
    },
    lock() {
      lock.close();
      return {};
    },
  });
  return { extensions, isLocked: () => !lock.admit() };
}

function listWritableItems({ data }: Machine): DataItemInfo[] {
  return [...data]
    .filter(([, { writable }]) => writable)
    .sort(([a], [b]) => a - b)
    .map(([number, { content }]) => ({
      type: content instanceof Int32Array ? "DB" : "TEXT",
      number,
      length: content.length,
    }));
}
