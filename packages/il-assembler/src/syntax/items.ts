import { skipQuoted } from "@pcd-sdk/symbols/syntax";

/** A piece of a line. */
export interface Item {
  readonly text: string;
  readonly column: number;
}

/** The piece from `start` to `end` of a text that stands at `column`, without the spaces around it. */
export function itemOf(text: string, column: number, start: number, end: number): Item {
  const piece = text.slice(start, end).trimStart();
  return { text: piece.trimEnd(), column: column + end - piece.length };
}

/** Splits at the commas outside quotes and brackets. With `angles`, an item such as `<a, b>` keeps its commas too. */
export function splitAtCommas(text: string, column: number, angles = false): Item[] {
  const items: Item[] = [];
  let start = 0;
  let depth = 0;
  let isAtStart = true;
  for (let index = 0; index < text.length; index = skipQuoted(text, index)) {
    const character = text.charAt(index);
    if (character === "," && depth === 0) {
      items.push(itemOf(text, column, start, index));
      start = index + 1;
      isAtStart = true;
    } else if (character !== " " && character !== "\t") {
      if (character === "(" || character === "[") depth++;
      else if (character === ")" || character === "]") depth--;
      else if (character === "<" && angles && isAtStart) index = endOfAngles(text, index);
      isAtStart = false;
    }
  }
  items.push(itemOf(text, column, start, text.length));
  return items;
}

/** The number of parentheses that a text opens, less those that it closes. */
export function openParentheses(text: string): number {
  let depth = 0;
  for (let index = 0; index < text.length; index = skipQuoted(text, index)) {
    if (text[index] === "(") depth++;
    else if (text[index] === ")") depth--;
  }
  return depth;
}

const ANGLES = /<(?:[^<>]|<[^<>]*>)*>(?=\s*(?:,|$))/y;

function endOfAngles(text: string, start: number): number {
  ANGLES.lastIndex = start;
  return ANGLES.test(text) ? ANGLES.lastIndex - 1 : start;
}
