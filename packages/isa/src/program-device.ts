import { scrypt, toHex } from "@pcd-sdk/core/internal";

/** One analogue channel, with the range that is chosen for it. */
export interface ProgramAnalogueChannel {
  readonly direction: "input" | "output";
  /** Counted from 0, for inputs and outputs apart. */
  readonly channel: number;
  /** The catalogue's name of the range, such as `0..10V`. */
  readonly range: string;
  readonly unit: string;
  /** The ends of the range, in `unit`. Absent where they are not known. */
  readonly span?: readonly [number, number];
  /** The converter's values at those ends. Absent where the relation is not linear or not known. */
  readonly raw?: readonly [number, number];
  /** The values of a mapped register at those ends. Absent if it holds the channel's value unscaled. */
  readonly scaled?: readonly [number, number];
}

/** A copy between a module and media, made on each cycle: inputs before the program runs, outputs after. */
export interface ProgramMapping {
  readonly direction: "input" | "output";
  /** Analogue: register n is channel n. Digital: flag n, or bit n of the one register, is the module's offset n. */
  readonly signal: "digital" | "analogue";
  readonly type: "F" | "R";
  readonly count: number;
  /** The public array of the program's symbols that holds the media, such as `S.IO.Slot0.DigitalInput`. */
  readonly symbol: string;
  /** The first address, if the configuration fixes it. Otherwise it is that of `symbol`. */
  readonly address?: number;
}

/** A module in an I/O slot. */
export interface ProgramModule {
  readonly slot: number;
  /** The first of the module's I/O addresses: 16 times the slot. */
  readonly base: number;
  /** The catalogue type, such as `PCD3.E110`. */
  readonly type: string;
  readonly kind: "digital" | "analogue" | "counting" | "communication" | "memory";
  /** Offsets from `base` of the digital inputs. An offset that can be either is in both lists. */
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
  readonly analogue: readonly ProgramAnalogueChannel[];
  /** Empty if the module is not mapped to media. */
  readonly mappings: readonly ProgramMapping[];
}

/** What every configured channel has. */
export interface ProgramChannelBase {
  /** The number that SASI, STXM and SRXM use. */
  readonly channel: number;
  /** The channel takes the full protocol, with run, stop and download, and not only data. */
  readonly pgu: boolean;
  /** The name of the cable or network, where a project has several of one kind. */
  readonly network?: string;
  /** Present on the master channel to which telegrams for these other stations are passed on. */
  readonly gateway?: { readonly firstStation: number; readonly lastStation: number; readonly timeoutMs?: number };
}

/** S-Bus on a serial line or a modem. */
export interface ProgramSerialChannel extends ProgramChannelBase {
  readonly kind: "serial" | "modem";
  readonly baud: number;
  readonly mode: "data" | "parity" | "break";
}

/** S-Bus on Profibus FDL. */
export interface ProgramProfiChannel extends ProgramChannelBase {
  readonly kind: "profi";
  /** The FDL address. */
  readonly address: number;
  readonly baud: number;
  readonly slave: boolean;
}

/** S-Bus on Ethernet. */
export interface ProgramEtherChannel extends ProgramChannelBase {
  readonly kind: "ether";
  readonly ipAddress: string;
  readonly ipNode: number;
  readonly slave: boolean;
}

/** A channel that the configuration opens, as opposed to one that the program opens with SASI. */
export type ProgramChannel = ProgramSerialChannel | ProgramProfiChannel | ProgramEtherChannel;

/** A row of the table by which a program reaches other stations on Ethernet. */
export interface ProgramIpNode {
  readonly node: number;
  readonly ipAddress: string;
  readonly station?: number;
  /** The device of the project that has this node. */
  readonly device?: string;
}

/** A remote I/O station of a Profi-S-IO master. Its modules are reached through their mappings only. */
export interface ProgramRioStation {
  readonly name: string;
  /** The catalogue type, such as `PCD3.T760`. */
  readonly type: string;
  /** The Profibus address. */
  readonly address: number;
  readonly modules: readonly ProgramModule[];
  /** The flag, named in the program's symbols, that is set while the station does not answer. */
  readonly lostSymbol: string;
}

/** The password of a device. The password itself is never part of a program. */
export interface ProgramPassword {
  /** From {@link digestPassword}. */
  readonly digest: string;
  /** The idle time after which the station locks again. */
  readonly timeoutMinutes: number;
}

/** The device configuration that travels with a program, resolved to plain JSON data. An absent list is empty. */
export interface ProgramDevice {
  readonly name: string;
  /** The CPU's catalogue type, such as `PCD3.M5540`. */
  readonly cpu: string;
  /** The S-Bus station number. */
  readonly station?: number;
  readonly modules?: readonly ProgramModule[];
  readonly channels?: readonly ProgramChannel[];
  readonly ipNodes?: readonly ProgramIpNode[];
  readonly rioStations?: readonly ProgramRioStation[];
  readonly password?: ProgramPassword;
}

/** The digest by which a program knows its password. The device name is the salt, so that builds are repeatable. */
export function digestPassword(deviceName: string, password: string): string {
  return toHex(scrypt(password, `pcd-sdk:${deviceName}`, 32));
}
