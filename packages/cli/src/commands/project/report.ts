import type { DeviceBuild, ProjectBuild } from "@pcd-sdk/build";
import type { Output } from "../../output.ts";

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Prints a line for each device, and where the outputs are. */
export function reportBuild({ devices, outputFolder }: ProjectBuild, written: readonly string[], output: Output): void {
  const lines = devices.map((device) => `${device.name}: ${describe(device)}`);
  if (written.length > 0) lines.push(`Wrote ${counted(written.length, "file")} to ${outputFolder}`);
  output.result({ devices: devices.map(summarize), written }, lines.join("\n"));
}

function describe(device: DeviceBuild): string {
  const errors = device.diagnostics.filter(({ severity }) => severity === "error").length;
  const warnings = device.diagnostics.length - errors;
  const warned = warnings > 0 ? `, ${counted(warnings, "warning")}` : "";
  if (!device.ok) return `failed with ${counted(errors, "error")}${warned}`;
  const unchanged = device.files.filter(({ reused }) => reused).length;
  const files = counted(device.sources.filter(({ kind }) => kind).length, "file");
  const rebuilt = unchanged > 0 ? ` (${device.files.length - unchanged} built again)` : "";
  return `${counted(device.program.code.length, "program line")} from ${files}${rebuilt}${warned}`;
}

function summarize(device: DeviceBuild): object {
  const { name, ok, sources } = device;
  const built = device.ok && {
    lines: device.program.code.length,
    assembled: device.files.flatMap(({ fileName, reused }) => (reused ? [] : [fileName])),
  };
  return { name, ok, sources: sources.map(({ path }) => path), ...built };
}
