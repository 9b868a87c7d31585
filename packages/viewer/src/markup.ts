import { escapeMarkup } from "@pcd-sdk/core";

/** HTML or SVG that is safe as it is. Only {@link markup} and our own pictures make one. */
export class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** What a template takes. `false` and `undefined` leave nothing, for parts that depend on a condition. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

function toText(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === "object") return content.map(toText).join("");
  return content === false || content === undefined ? "" : escapeMarkup(String(content));
}

/** A template in which every text is escaped. */
export function markup(parts: TemplateStringsArray, ...contents: readonly Content[]): Markup {
  return new Markup(parts.map((part, index) => part + toText(contents[index])).join(""));
}
