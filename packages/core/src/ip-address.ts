/** An IPv4 address as programs hold it: a signed word with the first number in its top byte. Undefined for other text. */
export function parseIpAddress(text: string): number | undefined {
  const parts = /^\d+(\.\d+){3}$/.test(text) ? text.split(".").map(Number) : [];
  return parts.length > 0 && parts.every((part) => part <= 255)
    ? parts.reduce((word, part) => (word << 8) | part)
    : undefined;
}

/** The reverse of {@link parseIpAddress}. */
export function formatIpAddress(word: number): string {
  return [24, 16, 8, 0].map((shift) => (word >>> shift) & 0xff).join(".");
}
