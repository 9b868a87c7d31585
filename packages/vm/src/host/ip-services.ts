import { requireInteger, requireType } from "@pcd-sdk/core";
import type { Machine } from "../machine/machine.ts";
import type { Mail } from "../machine/state.ts";
import { requireIpAddress } from "./arguments.ts";

/** What the program takes for a mail server and a name server. Both keep their state through restarts of the PCD. */
export interface IpServices {
  /** The last 1000 mails that the program has sent, the latest last. */
  readonly outbox: readonly Mail[];
  clearOutbox(): void;
  /** Makes each mail fail with this error number, until that is 0 again. */
  setMailError(errorNumber: number): void;
  /** Lets a name, in any letter case, stand for an IPv4 address. Without an address the name is unknown again. */
  setHost(name: string, address?: string): void;
}

export function createIpServices(machine: Machine): IpServices {
  return {
    get outbox() {
      return machine.state.ipServices.outbox.map((mail) => ({ ...mail }));
    },
    clearOutbox() {
      machine.state.ipServices.outbox = [];
    },
    setMailError(errorNumber) {
      machine.state.ipServices.mailError = requireInteger("The error number", errorNumber, -(2 ** 31), 2 ** 31 - 1);
    },
    setHost(name, address) {
      requireType("The name", name, "string");
      const { ipServices } = machine.state;
      const added =
        address === undefined ? [] : [{ name: name.toLowerCase(), address: requireIpAddress("The address", address) }];
      ipServices.hosts = [...ipServices.hosts.filter((host) => host.name !== name.toLowerCase()), ...added];
    },
  };
}
