import type { CodeTable } from "./code-table.ts";

export const ONLINE_CODES = {
  "online/not-virtual": {
    kind: "failure",
    summary: "Only a virtual PCD can do this. To load a real one, export the project to PG5.",
  },
  "online/broken-transfer": {
    kind: "failure",
    summary: "A transfer was cut or damaged. A download has then changed nothing.",
  },
  "online/verify-failed": { kind: "failure", summary: "What was read back differs from what was sent." },
  "online/locked": { kind: "failure", summary: "The station is protected by a password. Unlock it first." },
  "online/wrong-password": { kind: "failure", summary: "The station did not accept the password." },
  "online/cannot-edit": {
    kind: "failure",
    summary: "The new instruction is invalid or has no room, or the PCD is in Run.",
  },
  "online/wrong-status": { kind: "failure", summary: "The station did not reach the status that it was asked for." },
  "online/no-connection": {
    kind: "failure",
    summary: "A device of the project has no online settings, or a package no URL.",
  },
  "online/invalid-range": {
    kind: "failure",
    summary: "A range is not of the form `R0-99`, `R12H`, `R55F`, `F0-999` or `DB4000`.",
  },
  "online/cannot-restore": { kind: "failure", summary: "The data does not fit this station, so nothing was written." },
  "online/other-program": {
    kind: "failure",
    summary: "A data image was saved from another program than the station holds.",
  },
  "online/restore-incomplete": { kind: "failure", summary: "A restore broke off. The error tells how far it came." },
  "online/ftp-failed": {
    kind: "failure",
    summary: "The FTP server could not be reached, or refused the login or the file.",
  },
  "online/invalid-package": { kind: "error", summary: "The file is not a download package, or it is damaged." },
  "online/newer-format": { kind: "error", summary: "A data file or download package comes from a later release." },
  "online/invalid-data": {
    kind: "error",
    summary: "A line of a data file is neither data that fits its address nor a command.",
  },
  "online/value-overwritten": {
    kind: "warning",
    summary: "A data file gives one place two values with no command between them. The later one stays.",
  },
  "online/data-file-incomplete": {
    kind: "error",
    summary: "A saved data file does not end with `END`, so it may have been cut short.",
  },
  "online/invalid-watch-file": {
    kind: "error",
    summary: "The file is not a watch window of PG5, or has a line that is not INI.",
  },
  "online/watch-file-incomplete": { kind: "warning", summary: "A watch file has fewer rows than it announces." },
  "online/unknown-display": {
    kind: "warning",
    summary: "A watch file names a display format whose meaning is not known.",
  },
} as const satisfies CodeTable<"online">;
