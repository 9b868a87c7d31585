import { PcdError } from "@pcd-sdk/core";
import { messageOf } from "../message-of.ts";

/** Waits for the import of an optional peer. */
export function loadDriver<Module>(name: string, loading: Promise<Module>): Promise<Module> {
  return loading.catch((cause: unknown) => {
    const reason = messageOf(cause).split("\n")[0];
    throw new PcdError("sbus/missing-driver", `This connection needs "npm install ${name}" (${reason})`, { cause });
  });
}
