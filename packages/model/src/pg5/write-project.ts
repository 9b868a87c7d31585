import { checkOptions, type Diagnostic, type Encoding, encodeString, hasErrors, type JsonPath } from "@pcd-sdk/core";
import { posix } from "@pcd-sdk/core/internal";
import { type CatalogOptions, findCpu, layOutRack } from "@pcd-sdk/device-catalog";
import { checkProject } from "../checks/project.ts";
import { attempt } from "../disk/file-checks.ts";
import { withSlashes } from "../disk/path-resolver.ts";
import { type Finding, toDiagnostic } from "../finding.ts";
import { type Device, deviceFolder, programFiles } from "../types/device.ts";
import type { Project } from "../types/project.ts";
import { onlineSections, writeHardwareFile } from "./write/hardware-file.ts";
import { writeConfiguration } from "./write/saiadev.ts";
import { type Groups, type Values, writeIni } from "./write/text.ts";

/** Options of {@link writePg5Project}. */
export interface WritePg5ProjectOptions extends CatalogOptions {
  /** The code page of the PC on which PG5 runs. Default Windows-1252. */
  readonly encoding?: Encoding;
}

/** The outcome of {@link writePg5Project}. `files` are keyed by their path from the project's folder. */
export type WritePg5ProjectResult =
  | {
      readonly ok: true;
      readonly files: Readonly<Record<string, Uint8Array>>;
      readonly diagnostics: readonly Diagnostic[];
    }
  | { readonly ok: false; readonly diagnostics: readonly Diagnostic[] };

const FILE_HEAD = { FileRevision: 2, UserName: "", PG5Version: "V2.1.410" };
/** With one of these the files would lack a part of the project. */
const BLOCKING: readonly string[] = [
  "model/invalid-field",
  "model/duplicate-name",
  "catalog/unknown-type",
  "catalog/slot-taken",
];

/**
 * PG5's project files: the `.saia5pj` and each device's `.saia5pc`, `.5hw` and `.saiadev`. The program files are the
 * caller's to add. Whatever these files cannot hold is listed as `model/not-exported`.
 */
export function writePg5Project(project: Project, options: WritePg5ProjectOptions = {}): WritePg5ProjectResult {
  checkOptions(options, ["catalog", "encoding"]);
  const { catalog } = options;
  const blocking = checkProject(project, { catalog }).filter(({ code }) => BLOCKING.includes(code));
  if (blocking.length > 0) return { ok: false, diagnostics: blocking };
  const files: Record<string, Uint8Array> = {};
  const add = (path: JsonPath, name: string, text: string, encoding = options.encoding): Finding[] =>
    attempt(path, () => Object.assign(files, { [name]: encodeString(text, encoding) }));

  const findings = [
    ...add([], `${project.name}.saia5pj`, writeProjectFile(project)),
    ...notExported([], { libraries: project.libraries?.length }),
  ];
  for (const [index, device] of project.devices.entries()) {
    const path = ["devices", index];
    const cpu = findCpu(device.cpu, { catalog });
    const stem = posix.join(folderOf(device), device.name);
    if (!cpu)
      findings.push({ code: "catalog/does-not-fit", path: [...path, "cpu"], message: `${device.cpu} is not a CPU` });
    else if (/^(?:\.\.\/|\/|[a-z]:)/i.test(stem))
      findings.push({
        code: "model/path-outside",
        path: [...path, "folder"],
        message: `${device.folder} leads outside the project`,
      });
    else {
      findings.push(
        ...add(path, `${stem}.saia5pc`, writeDeviceFile(device)),
        ...add(path, `${stem}.5hw`, writeHardwareFile(device, cpu)),
        ...add(path, `${stem}.saiadev`, writeConfiguration(device, cpu, { catalog }), "utf-8"),
        ...deviceLosses(device, path, { catalog }),
      );
    }
  }
  const diagnostics = findings.map((finding) => toDiagnostic(finding));
  return hasErrors(diagnostics) ? { ok: false, diagnostics } : { ok: true, files, diagnostics };
}

const folderOf = (device: Device): string => posix.normalize(withSlashes(deviceFolder(device)));
const withBackslashes = (path: string): string => path.replaceAll("/", "\\");
const numbered = (stem: string, sections: readonly Values[]): Groups =>
  Object.fromEntries(sections.map((values, index) => [`${stem}${index + 1}`, values]));

function writeProjectFile({ name, description = "", commonFiles = [], devices }: Project): string {
  return writeIni({
    Project: { ...FILE_HEAD, Name: name, Description: description, NumberOfCpus: devices.length },
    LibraryFiles: { NumberOfLibs: 0 },
    CommonFiles: { NumberOfFiles: commonFiles.length },
    ...numbered(
      "CommonFile",
      commonFiles.map((path) => ({ Name: withBackslashes(path) })),
    ),
    ...numbered(
      "CPU",
      devices.map((device, index) => ({
        Path: withBackslashes(folderOf(device)),
        DownloadSeq: index,
        DownloadChecked: true,
      })),
    ),
  });
}

function writeDeviceFile(device: Device): string {
  const files = programFiles(device).map(({ path, linked, description = "" }) => ({
    Name: withBackslashes(path),
    Description: description,
    Linked: linked,
    Flags: 0,
  }));
  return writeIni({
    Device: {
      ...FILE_HEAD,
      Name: device.name,
      Description: device.description ?? "",
      ProgramVersion: device.programVersion,
      NumberOfFiles: files.length,
    },
    ...numbered("File", files),
  });
}

function deviceLosses(device: Device, path: JsonPath, options: CatalogOptions): Finding[] {
  const { password, rioStations, ipNodes, online, modules = [], channels = [] } = device;
  return [
    ...notExported(path, {
      password,
      rioStations: rioStations?.length,
      ipNodes: ipNodes?.length,
      online: online && !onlineSections(online),
      modules: layOutRack(device, options).unplaced.length,
    }),
    ...modules.flatMap(({ labels }, index) => notExported([...path, "modules", index], { labels: labels?.length })),
    ...channels.flatMap(({ network }, index) => notExported([...path, "channels", index], { network })),
  ];
}

const LOSSES = {
  libraries: "The choice of libraries",
  password: "The password",
  rioStations: "The Profi-S-IO network",
  ipNodes: "The table of outside IP nodes",
  online: "An online URL other than udp://host:port?station=n",
  modules: "A module without a slot",
  labels: "The label's text",
  network: "The network's name",
};

/** A finding for each field that is set. */
function notExported(parent: JsonPath, fields: Partial<Record<keyof typeof LOSSES, unknown>>): Finding[] {
  return (Object.keys(fields) as (keyof typeof LOSSES)[])
    .filter((field) => fields[field])
    .map((field) => ({
      code: "model/not-exported",
      path: [...parent, field],
      message: `${LOSSES[field]} is not written to the PG5 project`,
    }));
}
