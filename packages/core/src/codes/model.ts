import type { CodeTable } from "./code-table.ts";

export const MODEL_CODES = {
  "model/invalid-field": { kind: "error", summary: "A field of the project is missing, unknown or has a wrong value." },
  "model/newer-format": { kind: "error", summary: "The project was saved by a newer version of the SDK." },
  "model/no-project": {
    kind: "error",
    summary: "The path is no project, PG5 project or PG5 device, or it holds several.",
  },
  "model/duplicate-name": {
    kind: "error",
    summary: "A device, RIO station, library, file or mapped symbol is listed twice.",
  },
  "model/duplicate-address": {
    kind: "error",
    summary: "Two stations of one network have the same station number, IP address, IP node or Profibus address.",
  },
  "model/invalid-channel": {
    kind: "error",
    summary: "A channel is configured twice, lacks a station number, or its settings contradict each other.",
  },
  "model/unknown-channel": {
    kind: "warning",
    summary: "The catalogue knows no such channel on this CPU and its modules.",
  },
  "model/invalid-range": {
    kind: "error",
    summary: "An address range is reversed, or lies outside the CPU's media or its side of the timer partition.",
  },
  "model/overlapping-ranges": { kind: "error", summary: "Two dynamic ranges or mapped media share addresses." },
  "model/invalid-mapping": {
    kind: "error",
    summary: "The module or CPU does not have the channels, range or mapping that is asked for.",
  },
  "model/no-module": { kind: "error", summary: "The program uses an I/O address that no configured module has." },
  "model/wrong-direction": {
    kind: "error",
    summary: "The program writes to an input, or declares an input as an output or the reverse.",
  },
  "model/mapped-output": {
    kind: "warning",
    summary: "The program writes an output that media mapping overwrites after each cycle.",
  },
  "model/file-missing": { kind: "error", summary: "A file that the project lists does not exist." },
  "model/library-missing": {
    kind: "error",
    summary: "The chosen version of a library is neither in the project nor on a library path.",
  },
  "model/path-outside": { kind: "error", summary: "A path leads out of the project and its library paths." },
  "model/ambiguous-path": { kind: "error", summary: "Several files match a name and differ only in letter case." },
  "model/damaged-pg5-file": { kind: "error", summary: "A PG5 project file or self-downloading file cannot be read." },
  "model/not-carried-over": {
    kind: "warning",
    summary: "A setting or file of a PG5 project has no counterpart, or had to be assumed.",
  },
  "model/not-exported": { kind: "warning", summary: "A setting is not written to the PG5 project. Set it in PG5." },
  "model/invalid-project": {
    kind: "failure",
    summary: "A project built in code breaks the format. The error's diagnostics say where.",
  },
  "model/unknown-device": { kind: "failure", summary: "The project has no device of that name." },
  "model/password-missing": {
    kind: "failure",
    summary: "The environment variable that holds a device's password is not set.",
  },
} as const satisfies CodeTable<"model">;
