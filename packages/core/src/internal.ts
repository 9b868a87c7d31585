/**
 * What only the packages of the SDK share. Applications do not need it.
 *
 * @module core/internal
 */
export {
  ADDRESS_COUNTS,
  BLOCK_COUNTS,
  canBeDynamic,
  checkAddresses,
  FIRST_RAM_ITEM,
  ITEM_POSITIONS,
  isInRam,
  sizeOf,
  spaceOf,
} from "./address-space.ts";
export { concatBytes, decodeUtf8, fromHex, randomBytes, startsWithBytes, toHex, viewOf } from "./bytes.ts";
export {
  type CalendarTime,
  CENTURY,
  type ClockReading,
  formatClock,
  parseClock,
  readCalendar,
  toClockMs,
} from "./calendar.ts";
export { describeValue, orUndefined } from "./error.ts";
export { encodeFloat, shortestFloat } from "./float.ts";
export { type IniEntry, type IniFile, type IniSection, parseIni, parseIniEntry } from "./ini.ts";
export { formatIpAddress, parseIpAddress } from "./ip-address.ts";
export { formatHex, type Literal, parseInteger, parseLiteral, parseTime } from "./literal.ts";
export { oneLine } from "./markup.ts";
export type { Operator } from "./operator.ts";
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
export { decodeProgramInfo, PROGRAM_INFO_DBX } from "./program-info.ts";
export { BYTES_PER_PROGRAM_LINE, MAX_PARAMETERS, SIMULATION_LIBRARY } from "./program-limits.ts";
export { isBitTag, rawLimits } from "./tag.ts";
export { DEFAULT_LAST_TIMER, DEFAULT_TIME_BASE_MS, toTicks } from "./timers.ts";
export { formatNumber } from "./value-text.ts";
export { readZip, unpackZipEntry, type Zip, type ZipEntry } from "./zip.ts";
