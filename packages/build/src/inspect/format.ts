import { invalidArgument, type PcdSymbol } from "@pcd-sdk/core";
import type { ItemTotals } from "@pcd-sdk/isa";
import { type Channel, type Device, programFiles } from "@pcd-sdk/model";
import type {
  FuplaInspection,
  IlInspection,
  Inspection,
  MapInspection,
  ProgramInspection,
  ProjectInspection,
} from "./types.ts";

/** A label with one value, or with a list that has a line for each item. An empty one is left out. */
type Row = readonly [label: string, value: string | number | readonly string[] | undefined];

/** Lays an inspection out for a terminal. */
export function formatInspection(inspection: Inspection): string {
  if (typeof inspection?.kind !== "string")
    throw invalidArgument("formatInspection takes the inspection of what inspectPath returns");
  const rows = rowsOf(inspection).map(([label, value = ""]) => ({
    label,
    items: [value].flat().filter((item) => item !== ""),
  }));
  const width = Math.max(...rows.map(({ label }) => label.length)) + 2;
  return rows
    .flatMap(({ label, items }) => items.map((item, index) => `${(index === 0 ? label : "").padEnd(width)}${item}`))
    .map((line) => line.replace(/\p{Cc}/gu, " "))
    .join("\n");
}

function rowsOf(inspection: Inspection): Row[] {
  switch (inspection.kind) {
    case "project":
      return projectRows(inspection);
    case "folder":
      return [["Sources", inspection.files]];
    case "program":
      return programRows(inspection);
    case "fupla":
      return fuplaRows(inspection);
    case "graftec":
      return [
        [
          "Charts",
          inspection.charts.map(
            ({ name, steps, transitions }) => `${name}: ${steps} steps, ${transitions} transitions`,
          ),
        ],
        ["Symbols", inspection.symbols],
      ];
    case "symbols":
      return symbolRows(inspection.symbols);
    case "map":
      return mapRows(inspection);
    case "il":
      return ilRows(inspection);
    case "backup":
      return [["Backup", inspection.files.map(({ name, bytes }) => `${name} (${bytes} bytes)`)]];
  }
}

function projectRows({ project, format }: ProjectInspection): Row[] {
  return [
    ["Project", `${project.name}${format === "pg5" ? " (PG5)" : ""}`],
    ["Description", project.description],
    ["Common files", project.commonFiles],
    ["Libraries", project.libraries?.map(({ name, version }) => `${name} ${version}`)],
    ...project.devices.flatMap(deviceRows),
  ];
}

function deviceRows(device: Device): Row[] {
  return [
    ["Device", device.name],
    ["  CPU", device.cpu],
    ["  Station", device.station],
    [
      "  Modules",
      device.modules?.map(({ slot, type, mapping }) => `slot ${slot}: ${type}${mapping ? ", mapped" : ""}`),
    ],
    ["  Channels", device.channels?.map(describeChannel)],
    ["  RIOs", device.rioStations?.map(({ name, type, address }) => `${name}: ${type}, address ${address}`)],
    ["  Files", programFiles(device).map(({ path, linked }) => `${path}${linked ? "" : " (not linked)"}`)],
  ];
}

function describeChannel(channel: Channel): string {
  if (channel.kind === "ether") return `Ether-S-Bus ${channel.ipAddress}, node ${channel.ipNode}`;
  return channel.kind === "profi"
    ? `Profi-S-Bus address ${channel.address}`
    : `S-Bus on ${channel.kind} port ${channel.channel}`;
}

function programRows(program: ProgramInspection): Row[] {
  const size = ({ count, bytes }: ItemTotals): string => (count > 0 ? `${count} (${bytes} bytes)` : "");
  const blocks = Object.entries(program.blocks).flatMap(([type, { length }]) =>
    length > 0 ? [`${length} ${type}`] : [],
  );
  return [
    ["Program", program.name],
    ["CPU", program.cpu],
    ["Version", program.info.ProgramVersion],
    ["Code", `${program.lines} lines, ${program.instructions} instructions`],
    ["Unknown words", program.unknownWords || undefined],
    ["Blocks", blocks.join(", ")],
    ["Texts", size(program.texts)],
    ["RAM texts", size(program.ramTexts)],
    ["DBs", size(program.dataBlocks)],
    ["RAM DBs", size(program.ramDataBlocks)],
    ["DBXs", size(program.extendedDataBlocks)],
    [
      "System calls",
      program.systemCalls.map((call) => `library ${call.library}, function ${call.function} (${call.count})`),
    ],
    ["Symbols", program.symbols],
    ["Sources", program.sourceFiles],
    ["Not read", program.omissions],
  ];
}

function fuplaRows({ blocks, pages, boxes, symbols, missing }: FuplaInspection): Row[] {
  const lacking = missing.map(({ macro, family, count }) => `${macro} of ${family} (${count})`);
  return [
    ["Blocks", blocks],
    ["FBoxes", boxes],
    ["Symbols", symbols],
    [
      "Pages",
      pages.map(
        (page, index) => `${index + 1} ${page.name} (${page.boxes} FBoxes${page.disabled ? ", disabled" : ""})`,
      ),
    ],
    ["Missing FBoxes", lacking.length > 0 ? lacking : "none"],
  ];
}

function symbolRows(symbols: readonly PcdSymbol[]): Row[] {
  const tally = (keyOf: (symbol: PcdSymbol) => string): string => {
    const counts = new Map<string, number>();
    for (const key of symbols.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
    return [...counts].map(([key, count]) => `${count} ${key}`).join(", ");
  };
  return [
    ["Symbols", symbols.length],
    ["By type", tally(({ type = "untyped" }) => type)],
    ["By scope", tally(({ scope = "public" }) => scope)],
  ];
}

function mapRows(map: MapInspection): Row[] {
  return [
    ["Map of", map.file],
    ["Code", `${map.codeLines} lines`],
    ["Texts and DBs", `${map.textBytes} bytes, and ${map.extensionBytes} in RAM`],
    ["Modules", map.modules.map(({ name, codeLines }) => `${name} (${codeLines} lines)`)],
    ...symbolRows(map.symbols),
  ];
}

function ilRows(il: IlInspection): Row[] {
  return [
    ["IL", `${il.lines} lines in ${il.encoding}`],
    ["Instructions", il.instructions],
    ["Definitions", il.definitions],
    ["Blocks", il.blocks],
    ["Macros", il.macros],
    ["Includes", il.includes],
  ];
}
