import { createMemoryFileSystem } from "@pcd-sdk/core";
import { type Device, type OpenProjectOptions, openProject, type Project } from "@pcd-sdk/model";

/** A project of devices that need only the fields under test. */
export function projectOf(...devices: Partial<Device>[]): Project {
  const filled = devices.map((device, index) => ({ name: `Pcd${index}`, cpu: "PCD3.M5540", ...device }));
  return { formatVersion: 1, name: "Site", devices: filled };
}

export const ether = (node: number, more: object = {}) => ({
  kind: "ether" as const,
  ipAddress: `127.0.0.${node}`,
  ipNode: node,
  ...more,
});

export function openFiles(files: Record<string, string | Uint8Array>, path = "/", options: OpenProjectOptions = {}) {
  return openProject(path, { fileSystem: createMemoryFileSystem(files), ...options });
}

export function mustOpen(...args: Parameters<typeof openFiles>) {
  const opened = openFiles(...args);
  if (!opened.ok) throw new Error(JSON.stringify(opened.diagnostics));
  return opened;
}
