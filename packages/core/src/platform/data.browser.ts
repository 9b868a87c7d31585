import { strFromU8, strToU8 } from "fflate";

export { dequal as isDeepEqual } from "dequal";

export const allocate = (length: number): Uint8Array => new Uint8Array(length);
export const sameBytes = (a: Uint8Array, b: Uint8Array): boolean =>
  a.length === b.length && a.every((byte, index) => byte === b[index]);
export const decodeLatin1 = (bytes: Uint8Array): string => strFromU8(bytes, true);
export const encodeLatin1 = (text: string): Uint8Array => strToU8(text, true);
export const encodeUtf8 = (text: string): Uint8Array => strToU8(text);
export const toBase64 = (bytes: Uint8Array): string => btoa(decodeLatin1(bytes));
export const fromBase64 = (text: string): Uint8Array => encodeLatin1(atob(text));
