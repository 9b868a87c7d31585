import type { Address } from "@pcd-sdk/core";
import type { SasiText } from "./sasi-text.ts";

/**
 * What a SASI text asks for. A time or a size of 0 asks for the default, and a channel that is no serial line has no rate.
 * @internal
 */
export type SasiSettings = { readonly mode: string; readonly flags: Address; readonly register: Address } & (
  | { readonly role: "master"; readonly baud: number; readonly partner: Address; readonly timeoutMs: number }
  | { readonly role: "slave" | "other"; readonly baud: number }
  | ({
      readonly role: "characters";
      readonly baud: number;
      readonly receiveSize: number;
      readonly sendSize: number;
    } & ReturnType<SasiText["characterFormat"]>)
);

const numbered = (start: string, last: number): string[] =>
  Array.from({ length: last + 1 }, (_, digit) => start + digit);
const MODES = [
  ...["OFF", "EM", "PSM", "GM", ...["SM", "SS", "GS", "GM"].flatMap((role) => numbered(role, 2)), ...numbered("MC", 5)],
  ...["MD0", "SD0", "MM4", "ES", "PSS", "DPM", "DPS", "LON"],
];
const MAX_NUMBER = 65_535;

/** The settings of the text of a SASI instruction, or undefined for `MODE:OFF`. @internal */
export function readSasiSettings(text: SasiText): SasiSettings | undefined {
  const mode = text.oneOf("MODE", 0, "a mode", MODES);
  if (mode === "OFF") return undefined;
  const number = (part: string, position = 0): number => text.number(part, position, MAX_NUMBER, 0);
  const base = { mode, ...text.diagnostics(), baud: /^(MC|SM|SS|GS)/.test(mode) ? text.baud() : 0 };
  if (/^(SM|GM|EM|PSM)/.test(mode)) {
    const timeoutMs = number("TOUT") || number("UART", 1);
    return { ...base, role: "master", timeoutMs, partner: text.address("MODE", 1, ["R"]) };
  }
  if (!mode.startsWith("MC")) return { ...base, role: /^[SG]S/.test(mode) ? "slave" : "other" };
  return {
    ...base,
    role: "characters",
    ...text.characterFormat(),
    receiveSize: number("RBUF"),
    sendSize: number("TBUF"),
  };
}
