/**
 * What the packages of the SDK share to work alike in Node.js and in a browser. Applications do not need it.
 *
 * @module core/internal
 */
export {
  ADDRESS_COUNTS,
  checkAddresses,
  FIRST_RAM_ITEM,
  ITEM_POSITIONS,
  isInRam,
  sizeOf,
  spaceOf,
} from "./address-space.ts";
export { encodeFloat, shortestFloat } from "./float.ts";
export { formatIpAddress, parseIpAddress } from "./ip-address.ts";
export { formatHex, type Literal, parseInteger, parseLiteral, parseTime } from "./literal.ts";
export { parseRange } from "./parse-reference.ts";
export { isBitTag, rawLimits } from "./tag.ts";
export { DEFAULT_LAST_TIMER, DEFAULT_TIME_BASE_MS, toTicks } from "./timers.ts";
export { formatNumber } from "./value-text.ts";
