import { encodeString, isPcdError } from "@pcd-sdk/core";
import { decodeLatin1, encodeLatin1, fromHex } from "@pcd-sdk/core/internal";
import { concat, formatHex } from "./bytes.ts";
import type { Firmware } from "./messages.ts";

/** The firmware that the virtual PCD reports. The type is how a client tells it from a real PCD. @internal */
export const VIRTUAL_FIRMWARE: Firmware = { type: "VIRTL", version: "100", cpu: 0 };

export const IDENTITY_INFO = 6;

/** System information 6, which newer PCDs have. */
export interface Identity {
  /** Such as `PCD1.M2220-C15`. */
  readonly product: string;
  readonly firmware: string;
  readonly hardware?: string;
  /** Year and week. */
  readonly manufactured?: string;
  readonly bootLoader?: string;
  readonly mac?: string;
}

const IDENTITY_TEXTS = ["product", "firmware", "hardware", "manufactured", "bootLoader"] as const;

export function encodeIdentity(identity: Identity): Uint8Array {
  const head = new Uint8Array(16);
  head.set(fromHex(identity.mac?.replaceAll(":", "") ?? "").subarray(0, 6), 8);
  return concat(head, encodeLatin1(IDENTITY_TEXTS.map((name) => `${identity[name] ?? ""}\0`).join("")));
}

export function decodeIdentity(bytes: Uint8Array): Identity | undefined {
  const texts = decodeLatin1(bytes.subarray(16)).split("\0");
  const [product, firmware] = texts;
  if (!product || firmware === undefined) return undefined;
  const named = Object.fromEntries(IDENTITY_TEXTS.flatMap((name, i) => (texts[i] ? [[name, texts[i]]] : [])));
  const mac = bytes.subarray(8, 14);
  const address = mac.some(Boolean) && { mac: formatHex(mac).replaceAll(" ", ":").toLowerCase() };
  return { product, firmware, ...named, ...address };
}

/** DBX 6, by PG5's keys: `ProjectName`, `DeviceName`, `PcdType`, `ProgramVersion`, `ProgramID`, `ProgramCRC` and more. */
export type ProgramInfo = Readonly<Record<string, string>>;

const UTF_8 = "65001";

/** Padded with zeros to whole words. Text that the stated code page lacks turns it into UTF-8. */
export function encodeProgramInfo(info: ProgramInfo): Uint8Array {
  const lines = Object.entries(info).map(([key, value]) => `${key}=${value}`.replace(/[\r\n\0]/g, " "));
  try {
    const bytes = encodeString(`[Program]\n${lines.join("\n")}\n`, info.ANSICodePage);
    return concat(bytes, new Uint8Array(-bytes.length & 3));
  } catch (error) {
    if (!isPcdError(error) || info.ANSICodePage === UTF_8) throw error;
    return encodeProgramInfo({ ...info, ANSICodePage: UTF_8 });
  }
}
