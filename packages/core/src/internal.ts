/**
 * What only the packages of the SDK share. Applications do not need it.
 *
 * @module core/internal
 */
export * from "./address-space.ts";
export { concatBytes, decodeUtf8, fromHex, randomBytes, startsWithBytes, toHex, viewOf } from "./bytes.ts";
export * from "./calendar.ts";
export { describeValue, orUndefined } from "./error.ts";
export { encodeFloat, shortestFloat } from "./float.ts";
export { type IniEntry, type IniFile, type IniSection, parseIni, parseIniEntry } from "./ini.ts";
export * from "./ip-address.ts";
export * from "./literal.ts";
export { oneLine } from "./markup.ts";
export type { Operator } from "./operator.ts";
export { compact } from "./options.ts";
export { parseRange } from "./parse-reference.ts";
export {
  allocate,
  decodeLatin1,
  encodeLatin1,
  encodeUtf8,
  fromBase64,
  isDeepEqual,
  sameBytes,
  toBase64,
} from "./platform/data.ts";
export { deflate, inflate } from "./platform/deflate.ts";
export { crc32, hmacSha256, scrypt, sha256 } from "./platform/digests.ts";
export { posix } from "./platform/paths.ts";
export * from "./program-info.ts";
export * from "./program-limits.ts";
export { groupPrefixes, namesInGroup } from "./symbol.ts";
export { isBitTag, rawLimits } from "./tag.ts";
export * from "./template.ts";
export * from "./timers.ts";
export { formatNumber } from "./value-text.ts";
export { readZip, unpackZipEntry, type Zip, type ZipEntry } from "./zip.ts";
