import { PcdError, suggest } from "@pcd-sdk/core";
import { deviceSchema } from "./schema/device.ts";
import { projectSchema } from "./schema/project.ts";
import { requireValid } from "./schema/validate.ts";
import { type Channel, channelNumber } from "./types/channel.ts";
import type { Device, ProgramFile, SlotModule } from "./types/device.ts";
import { FORMAT_VERSION, type Project } from "./types/project.ts";

const sameName = (a: string, b: string): boolean => a.toLowerCase() === String(b).toLowerCase();

/** A new project. Like every edit, it throws `model/invalid-project` for a field that breaks the format. */
export function createProject(name: string, fields: Partial<Omit<Project, "name" | "formatVersion">> = {}): Project {
  return requireValid(projectSchema, { formatVersion: FORMAT_VERSION, name, devices: [], ...fields });
}

/** The device of that name, in any letter case. Throws `model/unknown-device`. */
export function getDevice(project: Project, name: string): Device {
  const device = devicesOf(project).find((candidate) => sameName(candidate.name, name));
  if (device) return device;
  const names = project.devices.map((candidate) => candidate.name);
  const near = suggest(String(name), names);
  const hint = near ? `Did you mean ${near}?` : `It has: ${names.join(", ") || "none"}`;
  throw new PcdError("model/unknown-device", `The project ${project.name} has no device ${name}. ${hint}`);
}

/** A copy of the project with one more device. Throws `model/duplicate-name` if the name is taken. */
export function addDevice(project: Project, device: Device): Project {
  return { ...project, devices: [...devicesOf(project), requireNew(project.devices, device)] };
}

/** A copy of the project with a device changed, by the fields to replace or by a function. */
export function updateDevice(
  project: Project,
  name: string,
  change: Partial<Device> | ((device: Device) => Device),
): Project {
  const old = getDevice(project, name);
  const others = project.devices.filter((device) => device !== old);
  const changed = requireNew(others, typeof change === "function" ? change(old) : { ...old, ...change });
  return { ...project, devices: project.devices.map((device) => (device === old ? changed : device)) };
}

/** A copy of the project without the device. Its files stay where they are. */
export function removeDevice(project: Project, name: string): Project {
  const old = getDevice(project, name);
  return { ...project, devices: project.devices.filter((device) => device !== old) };
}

/** A copy of the device with the module in its slot, in place of any that was there. */
export function setModule(device: Device, module: SlotModule): Device {
  const modules = replaceOrAppend(device?.modules, module, (other) => other?.slot);
  return requireValid(deviceSchema, { ...device, modules: modules.sort((a, b) => a?.slot - b?.slot) });
}

/** A copy of the device with the channel, in place of any of the same number. */
export function setChannel(device: Device, channel: Channel): Device {
  return requireValid(deviceSchema, {
    ...device,
    channels: replaceOrAppend(device?.channels, channel, (other) => other && channelNumber(other)),
  });
}

/** A copy of the device with the file at the end of the link order, or in its old place if it is listed. */
export function setFile(device: Device, file: string | ProgramFile): Device {
  const pathOf = (entry: string | ProgramFile): string =>
    String(typeof entry === "string" ? entry : entry?.path).toLowerCase();
  return requireValid(deviceSchema, { ...device, files: replaceOrAppend(device?.files, file, pathOf) });
}

function devicesOf(project: Project): readonly Device[] {
  if (Array.isArray(project?.devices)) return project.devices;
  throw new PcdError(
    "core/invalid-argument",
    "project must come from createProject, or be the project of what openProject returns",
  );
}

function replaceOrAppend<T>(items: readonly T[] | undefined, item: T, keyOf: (item: T) => unknown): T[] {
  const index = items?.findIndex((other) => keyOf(other) === keyOf(item)) ?? -1;
  return items && index >= 0 ? items.with(index, item) : [...(items ?? []), item];
}

function requireNew(others: readonly Device[], given: Device): Device {
  const device = requireValid(deviceSchema, given);
  if (!others.some((other) => sameName(other.name, device.name))) return device;
  throw new PcdError("model/duplicate-name", `The project already has a device ${device.name}`);
}
