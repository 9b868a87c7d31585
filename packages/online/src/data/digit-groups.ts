// A spreadsheet saves 1200 as it shows it, which in many languages is 1.200 or 1 200.
const BY_POINT = /(?<![\w.])[1-9]\d{0,2}\.\d{3}(?![\w.])/;
const BY_SPACE = /(?<![\w.])[1-9]\d{0,2} \d{3}(?![\w.])/;
const BY_FIXED_SPACE = /(?<![\w.])\d+[\u00a0\u2009\u202f]\d+/;

/** The first number that may have a thousands separator. A plain space is one only where tabs separate the values. */
export function findGroupedDigits(values: string, isTabbed: boolean): RegExpExecArray | null {
  return BY_POINT.exec(values) ?? BY_FIXED_SPACE.exec(values) ?? (isTabbed ? BY_SPACE.exec(values) : null);
}
