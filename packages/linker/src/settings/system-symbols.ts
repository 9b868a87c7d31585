import type { DynamicKind, PcdSymbol, SymbolType } from "@pcd-sdk/core";
import { FIRST_RAM_ITEM, parseIpAddress, typeOfKind } from "@pcd-sdk/core/internal";
import type { ProgramDevice, ProgramSerialChannel } from "@pcd-sdk/isa";
import type { LinkOptions } from "./options.ts";
import { DYNAMIC_KINDS, dynamicRange, readSettings, type Settings } from "./settings.ts";

type Row = readonly [name: string, value: number | undefined, comment: string, type?: SymbolType];

const KIND_NAMES: Readonly<Record<DynamicKind, string>> = {
  R: "Register",
  F: "Flag",
  T: "Timer",
  C: "Counter",
  TEXT: "Text",
  DB: "DB",
  "RAM TEXT": "RamText",
  "RAM DB": "RamDB",
};
const SBUS_MODES: readonly ProgramSerialChannel["mode"][] = ["break", "parity", "data"];

/**
 * The symbols that describe the CPU and the build options: `S.CPU.*`, `__TIME_BASE__` and others. Every module may use
 * them. Given to the assembler as predefined symbols, they also work in `$IF`.
 */
export function createSystemSymbols(options: LinkOptions = {}): PcdSymbol[] {
  return describeSystem(readSettings(options), options);
}

export function describeSystem(settings: Settings, { device, programInfo }: LinkOptions): PcdSymbol[] {
  const { lastTimer, timeBaseMs, volatileFlags, sizes, cpu } = settings;
  const rows: Row[] = [
    ["__TIME_BASE__", timeBaseMs, "Time base in ms"],
    ["__LAST_TIMER__", lastTimer, "Number of the last timer"],
    ["__LAST_VOLATILE_FLAG__", volatileFlags - 1, "-1 if no flag is volatile"],
    ["__FIRST_NON_VOLATILE_FLAG__", volatileFlags, "Number of the first flag that keeps its value"],
    ["__MAXFLAG__", sizes.F - 1, "Highest flag number"],
    ["__MAXREG__", sizes.R - 1, "Highest register number"],
    ["S.CPU.TimerTimebase", timeBaseMs, "Time base in ms"],
    ["S.CPU.LastTimer", lastTimer, "Last timer", "T"],
    ["S.CPU.FirstCounter", lastTimer + 1, "First counter", "C"],
    ["S.CPU.HasVolatileFlags", Number(volatileFlags > 0), "1 if any flag is volatile"],
    ["S.CPU.LastVolatileFlag", volatileFlags - 1, "-1 if no flag is volatile", "F"],
    ["S.CPU.FirstNonvolatileFlag", volatileFlags, "First flag that keeps its value", "F"],
    ["S.CPU.MaxFlag", sizes.F - 1, "Highest flag number"],
    ["S.CPU.MaxReg", sizes.R - 1, "Highest register number"],
    ["S.CPU.MaxCounter", sizes.C - 1, "Highest counter number"],
    ["S.CPU.Use16BitAddressing", 1, "Flags and registers are encoded in the long form"],
    ["S.CPU.FirstWritableTextDB", cpu?.memory.programInFlash ? FIRST_RAM_ITEM : -1, "-1 if all can be written"],
    ["S.CPU.Cpu", 0, "CPU number"],
    ["S.CPU.PcdType", cpu?.pg5Type, "PG5's number of the CPU type"],
    ["S.CPU.ProgramVersion", versionNumber(programInfo?.ProgramVersion ?? "1.0"), "Program version as abbbccc"],
    ...DYNAMIC_KINDS.flatMap((kind) => rangeRows(settings, kind)),
    ...(device ? communicationRows(device) : []),
  ];
  return rows.flatMap(([name, value, comment, type]): PcdSymbol[] => {
    if (value === undefined) return [];
    const isAddress = type !== undefined && value >= 0 && value < sizes[type];
    return [{ name, ...(isAddress ? { type, address: value } : { value }), scope: "public", comment }];
  });
}

function rangeRows(settings: Settings, kind: DynamicKind): Row[] {
  const { first, last } = dynamicRange(settings, kind);
  const word = KIND_NAMES[kind].replace("Ram", "Ram_").toUpperCase();
  return [
    [`S.CPU.FirstDyn${KIND_NAMES[kind]}`, first, `First dynamic ${kind}`, typeOfKind(kind)],
    [`S.CPU.LastDyn${KIND_NAMES[kind]}`, last, `Last dynamic ${kind}`, typeOfKind(kind)],
    [`__DYNAMICS__.__FIRST_${word}__`, first, `First dynamic ${kind}`],
    [`__DYNAMICS__.__LAST_${word}__`, last, `Last dynamic ${kind}`],
  ];
}

function communicationRows({ name, station, channels = [], ipNodes = [] }: ProgramDevice): Row[] {
  const ether = channels.find((channel) => channel.kind === "ether");
  const pgu = channels.find((channel): channel is ProgramSerialChannel => channel.kind === "serial" && channel.pgu);
  const ipAddress = ether && (parseIpAddress(ether.ipAddress) ?? 0) >>> 0;
  const stations = new Map([...ipNodes.map((node) => [node.device, node.station] as const), [name, station]]);
  return [
    ...[...stations].flatMap(([device, number]): Row[] =>
      /^[A-Za-z_]\w*$/.test(device ?? "") ? [[`S.PRJ.${device}.SbusStation`, number, "S-Bus station number"]] : [],
    ),
    ["S.CPU.SbusStation", station, "S-Bus station number"],
    ["S.CPU.SbusPguPort", pgu?.channel ?? -1, "-1 if there is no serial PGU port"],
    ["S.CPU.SbusBaudRate", pgu?.baud, "Baud rate of the PGU port"],
    ["S.CPU.SbusMode", pgu && SBUS_MODES.indexOf(pgu.mode), "0 break, 1 parity, 2 data"],
    ["S.CPU.IPChannel", ether?.channel, "Channel of Ether-S-Bus"],
    ["S.CPU.IPNode", ether?.ipNode, "IP node number"],
    ["S.CPU.IPAddress", ipAddress === undefined ? undefined : ipAddress | 0, "IP address"],
  ];
}

function versionNumber(version: string): number | undefined {
  const [, major, minor = 0, patch = 0] = /^V?(\d{1,3})(?:\.(\d{1,3}))?(?:\.(\d{1,3}))?$/i.exec(version) ?? [];
  return major === undefined ? undefined : Number(major) * 1e6 + Number(minor) * 1e3 + Number(patch);
}
