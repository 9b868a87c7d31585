import type { AddressRange, DynamicKind } from "@pcd-sdk/core";
import type { RackCard, RackModule } from "@pcd-sdk/device-catalog";
import type { Channel, IpNode } from "./channel.ts";

/** A file of a device's program. A plain path stands for a linked file. */
export interface ProgramFile {
  /** From the device's folder. A common file is `../name`. */
  readonly path: string;
  /** Whether the build uses it. Default true. */
  readonly linked?: boolean;
  readonly description?: string;
}

/** The media to which the inputs, or from which the outputs, of a module are copied. */
export interface MediaMap {
  /** Digital channels go to flags, or to the bits of one register. Analogue ones always go to registers. */
  readonly type?: "F" | "R";
  /** The first address. Default: the linker chooses. */
  readonly address?: number;
  /** A symbol for each flag or register, in place of `IO.Slot0.DigitalInput0`. An empty name keeps that default. */
  readonly symbols?: readonly string[];
}

/** The directions of a module that are mapped. */
export interface ModuleMapping {
  readonly inputs?: MediaMap;
  readonly outputs?: MediaMap;
}

/** The range of an analogue channel with the values that its mapped register has at the two ends. */
export interface ScaledRange {
  readonly range: string;
  readonly min: number;
  readonly max: number;
}

/** A module in an I/O slot, with its settings. */
export interface SlotModule extends RackModule {
  /** `true` maps every channel to dynamic media. Default: false in a CPU, true in a RIO station. */
  readonly mapping?: boolean | ModuleMapping;
  /** For each analogue input from 0. Default: the module's first range, in mV, µA, 0.1 °C or ohm. */
  readonly inputRanges?: readonly (string | ScaledRange)[];
  readonly outputRanges?: readonly (string | ScaledRange)[];
}

/** A Profi-S-IO station of which the device is the master. */
export interface RioStation {
  /** Part of its symbols: `RIO.<name>.Slot0.DigitalInput0`. */
  readonly name: string;
  /** Such as `PCD3.T760`. */
  readonly type: string;
  /** The Profibus address. */
  readonly address: number;
  readonly holders?: readonly string[];
  readonly modules?: readonly SlotModule[];
}

/** How a device is built. The names are those of the linker's and the assembler's options. */
export interface BuildSettings {
  /** Timers are T 0 to this one, and counters follow. Default 31. */
  readonly lastTimer?: number;
  /** Default 100. */
  readonly timeBaseMs?: number;
  /** Flags below this number are cleared at power-up. Default 0. */
  readonly volatileFlags?: number;
  readonly dynamicRanges?: { readonly [Kind in DynamicKind]?: AddressRange };
  /** Call each SB that nothing else calls. Default true. */
  readonly callSequentialBlocks?: boolean;
  /** The code page of sources and texts. Default 1252. */
  readonly encoding?: number | string;
}

/** How tools reach a device. */
export interface OnlineSettings {
  /** As the S-Bus client takes it: `udp://127.0.0.1:5050?station=10`. */
  readonly url: string;
  readonly timeoutMs?: number;
  readonly retries?: number;
}

/** The fitted memory in KB, where it differs from the catalogue's. */
export interface MemorySettings {
  readonly programKb?: number;
  readonly extensionKb?: number;
}

/** Password protection. The password itself stays out of the project file. */
export interface PasswordSettings {
  /** The environment variable that holds the password during a build. It starts with `PCD_`, so that a project reads no other secret. */
  readonly variable: string;
  /** The idle time after which the station locks again. Default 1. */
  readonly timeoutMinutes?: number;
}

/** One PCD: its hardware, its channels and its program. */
export interface Device {
  readonly name: string;
  readonly description?: string;
  /** From the project's folder. Default: the device's name. */
  readonly folder?: string;
  readonly programVersion?: string;
  /** A catalogue type, such as `PCD3.M5540`. */
  readonly cpu: string;
  /** The S-Bus station number, shared by all channels. */
  readonly station?: number;
  /** In link order. */
  readonly files?: readonly (string | ProgramFile)[];
  readonly memory?: MemorySettings;
  readonly password?: PasswordSettings;
  readonly holders?: readonly string[];
  readonly modules?: readonly SlotModule[];
  readonly cards?: readonly RackCard[];
  readonly channels?: readonly Channel[];
  /** Stations outside the project. Those inside enter the table by themselves. */
  readonly ipNodes?: readonly IpNode[];
  readonly rioStations?: readonly RioStation[];
  readonly build?: BuildSettings;
  readonly online?: OnlineSettings;
}

/** The device's folder, from the project's. */
export function deviceFolder(device: Device): string {
  return device.folder ?? device.name;
}

/** The device's files in link order, each in the long form and with `linked` filled in. */
export function programFiles(device: Device): (ProgramFile & { readonly linked: boolean })[] {
  return (device.files ?? []).map((file) =>
    typeof file === "string" ? { path: file, linked: true } : { ...file, linked: file.linked ?? true },
  );
}
