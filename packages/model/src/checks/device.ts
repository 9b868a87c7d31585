import type { Diagnostic, JsonPath, Locate } from "@pcd-sdk/core";
import { type CatalogOptions, checkRack, findCpu, findEntry } from "@pcd-sdk/device-catalog";
import { type Finding, findRepeats, toDiagnostic } from "../finding.ts";
import { fittedModules } from "../resolve/mappings.ts";
import { type Device, programFiles } from "../types/device.ts";
import { channelFindings } from "./channels.ts";
import { moduleFindings } from "./modules.ts";
import { rangeFindings } from "./ranges.ts";

/** Everything that can be said of a device without looking at the others. */
export function checkDevice(device: Device, path: JsonPath, locate: Locate, { catalog }: CatalogOptions): Diagnostic[] {
  const cpu = findCpu(device.cpu, { catalog });
  const modules = fittedModules(device, { catalog });
  const findings = [
    ...headFindings(device, { catalog }),
    ...nameFindings(device),
    ...moduleFindings(modules, cpu),
    ...rangeFindings(device, modules, cpu),
    ...channelFindings(device, modules, cpu),
  ];
  const inProject = (finding: Finding): Finding => ({
    ...finding,
    path: [...path, ...finding.path],
    other: finding.other && [...path, ...finding.other],
  });
  return [
    ...checkRack(device, { catalog, locate, path }),
    ...(device.rioStations ?? []).flatMap((rio, index) =>
      checkRack({ ...rio, cpu: rio.type }, { catalog, locate, path: [...path, "rioStations", index] }).map(
        (diagnostic) => ({
          ...diagnostic,
          path: diagnostic.path?.replace(/\.cpu$/, ".type"),
        }),
      ),
    ),
    ...findings.map((finding) => toDiagnostic(inProject(finding), locate)),
  ];
}

/** A rack takes either kind of head, but a device needs a CPU and a Profi-S-IO station a Profibus head. */
function headFindings({ cpu, rioStations = [] }: Device, options: CatalogOptions): Finding[] {
  const wrong = (path: JsonPath, message: string): Finding[] => [{ code: "catalog/does-not-fit", path, message }];
  return [
    ...(findEntry(cpu, options)?.kind === "rio"
      ? wrong(["cpu"], `${cpu} is the head of a RIO station, not a CPU`)
      : []),
    ...rioStations.flatMap(({ type }, index) => {
      const head = findEntry(type, options);
      const isWrong = head?.kind === "cpu" || (head?.kind === "rio" && head.network !== "profi");
      return isWrong ? wrong(["rioStations", index, "type"], `${type} is no Profi-S-IO station, as PCD3.T760 is`) : [];
    }),
  ];
}

function nameFindings(device: Device): Finding[] {
  const files = programFiles(device).map(({ path: name }, index) => ({
    key: name.toLowerCase().replaceAll("\\", "/").replace(/^\.\//, ""),
    name,
    path: ["files", index],
  }));
  const rios = (device.rioStations ?? []).map(({ name }, index) => ({
    key: name.toLowerCase(),
    name,
    path: ["rioStations", index, "name"],
  }));
  return [files, rios].flatMap((claims) =>
    findRepeats(claims, "model/duplicate-name", ({ name }) => `${name} is listed twice`),
  );
}
