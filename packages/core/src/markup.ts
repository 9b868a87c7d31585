const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/**
 * Makes text safe as content or a quoted attribute of HTML, SVG or XML. Characters that XML forbids become U+FFFD.
 * @internal
 */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"']|[^\P{Cc}\t\n\r]|[\p{Cs}\uFFFE\uFFFF]/gu, (character) => ENTITIES[character] ?? "\uFFFD");
}

/** Users' text without the line ends and other control characters by which it could leave a comment or a cell. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, " ");
}
