import { fileURLToPath } from "node:url";
import { buildProject } from "@pcd-sdk/build";
import { createMemoryFileSystem } from "@pcd-sdk/core";
import { writeFupla } from "@pcd-sdk/fupla";
import { stairway } from "../../../../examples/stairway-page/stairway.ts";

export const STAIRWAY = { "Stairway.fup": writeFupla(stairway) };
export const THREE_PULSES = fileURLToPath(new URL("../../../../examples/three-pulses", import.meta.url));
export const HOSTILE = '<img src=x onerror="document.title=1">';

export const PLANT = {
  "plant.src": `Setpoint EQU R 10 ; ${HOSTILE}
Gain     EQU R FLOAT 11
Table    EQU R 20 [9]
Mirror   EQU R 12
Fault    EQU I 1
         COB 0
             0
         COPY Setpoint
              Mirror
         STH Fault
         CPB H Divide
         ECOB
Divide   EQU PB 3
         PB  Divide
         DIV Mirror
             K 0
             R 1
             R 2
         EPB
`,
};

export function buildFiles(files: Record<string, string | Uint8Array>, options = {}) {
  const inFolder = Object.entries(files).map(([name, content]) => [`/home/site/${name}`, content]);
  return buildProject("/home/site", { ...options, fileSystem: createMemoryFileSystem(Object.fromEntries(inFolder)) });
}

export function deviceOf(build: ReturnType<typeof buildProject>) {
  if (!build.ok) throw new Error(build.diagnostics.map(({ message }) => message).join("\n"));
  return build.devices[0];
}
