// How numbers are written. IL takes its own forms alone, since PG5 must build it too. Everything else takes them all.

/** A value as it was typed. A `pattern` is hex or binary, a `real` has no letter for its format, and a `time` is in ms. */
export interface Literal {
  readonly kind: "bit" | "decimal" | "pattern" | "real" | "ffp" | "ieee" | "time";
  readonly value: number;
}

const INTEGER_FORMS = [
  { pattern: /^(\d+)$/, radix: 10 },
  { pattern: /^([\da-f]+)h$/i, radix: 16 },
  { pattern: /^([01]+)[qy]$/i, radix: 2 },
];
const TIME = /^T#(?=\d)(?:(\d+)D_?)?(?:(\d+)H_?)?(?:(\d+)M(?!S)_?)?(?:(\d+(?:\.\d{1,3})?)S_?)?(?:(\d+)MS)?$/i;
const TIME_UNITS_MS = [86_400_000, 3_600_000, 60_000, 1000, 1];
const REAL = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)([fi]?)$/;

/** IL's `255`, `0FFH` or `1010Q`, of any size. */
export function parseInteger(text: string): number | undefined {
  for (const { pattern, radix } of INTEGER_FORMS) {
    const digits = pattern.exec(text)?.[1];
    if (digits !== undefined) return Number.parseInt(digits, radix);
  }
  return undefined;
}

/** The milliseconds of IL's `T#5S` or `T#1H30M`. */
export function parseTime(text: string): number | undefined {
  const amounts = TIME.exec(text);
  if (!amounts) return undefined;
  return Math.round(TIME_UNITS_MS.reduce((sum, unit, index) => sum + unit * Number(amounts[index + 1] ?? 0), 0));
}

/** IL's numbers and times, and `0xFF`, `1.5F`, `on`, `off`, `true` and `false`. A comma is 1.5 to some, and 1,500 to others. */
export function parseLiteral(written: string): Literal | undefined {
  const text = written.trim().toLowerCase();
  if (/^(on|off|true|false)$/.test(text)) return { kind: "bit", value: Number(text === "on" || text === "true") };
  const digits = text.replace(/^[+-]/, "").replace(/^0x([\da-f]+)$/, "$1h");
  const integer = parseInteger(digits);
  if (integer !== undefined) {
    return { kind: /\d$/.test(digits) ? "decimal" : "pattern", value: text.startsWith("-") ? 0 - integer : integer };
  }
  const [, real, letter] = REAL.exec(text) ?? [];
  if (real) return { kind: letter === "f" ? "ffp" : letter === "i" ? "ieee" : "real", value: Number(real) };
  const milliseconds = parseTime(text);
  return milliseconds === undefined ? undefined : { kind: "time", value: milliseconds };
}

/** A word as IL writes it, with eight hex digits and no letter first. */
export function formatHex(word: number): string {
  return `${(word >>> 0)
    .toString(16)
    .toUpperCase()
    .padStart(8, "0")
    .replace(/^[A-F]/, "0$&")}H`;
}
