import type { BitMedium, Medium, WordMedium } from "./address.ts";
import type { AnyTag, DataBlockTag, Tag, TagProperties, TextTag, Value } from "./tag.ts";

/** What can be read or written: an address as text, a symbol name or a tag. */
export type Reference = string | Tag;

/** A reference with properties that replace its own: `{ reference: "Level", scale: 0.1 }`. */
export interface RefinedReference<T extends AnyTag = Tag> extends TagProperties, Pick<TextTag, "encoding"> {
  readonly reference: string | T;
}

/** What a client reads and writes: a {@link Reference}, an element of a DB or a text, refined or not. */
export type AnyReference = string | AnyTag | RefinedReference<AnyTag>;

type Written<Type extends string> = `${Type | Lowercase<Type>}${"" | " "}${bigint}`;
type WrittenWord = Written<"R"> | `${Written<"DB">}.${bigint}`;
type WrittenText = `${Written<"TEXT">}.${string}`;
type WrittenRange = `${string}..${string}` | `${Written<Medium>}-${string}`;

/** The type of each value behind a reference, as far as the compiler can tell. A name counts as a bit or a number. */
export type ElementOf<Ref> = Ref extends WrittenText | { type: "TEXT" }
  ? string
  : Ref extends Written<BitMedium> | `${WrittenWord}.${bigint}` | { type: BitMedium } | { bit: number }
    ? boolean
    : Ref extends Written<WordMedium> | WrittenWord | `${WrittenWord}.${"" | "U"}${"L" | "H"}`
      ? number
      : Ref extends `${infer First}..${string}`
        ? ElementOf<First>
        : Ref extends { reference: infer Inner }
          ? ElementOf<Inner>
          : Ref extends { type: WordMedium | "DB" }
            ? "bit" extends keyof Ref
              ? Value
              : number
            : Value;

/** The type of value behind a reference, as far as the compiler can tell. A range such as `R 0..9` gives an array. */
export type ValueOf<Ref> = Ref extends WrittenText | { reference: WrittenText }
  ? string
  : Ref extends WrittenRange | { reference: WrittenRange }
    ? ElementOf<Ref>[]
    : ElementOf<Ref>;

/** The kind of tag behind a reference, as far as the compiler can tell. A name counts as a {@link Tag}. */
export type TagOf<Ref> = Ref extends WrittenText | { type: "TEXT" }
  ? TextTag
  : Ref extends `${Written<"DB">}.${string}` | { type: "DB" }
    ? DataBlockTag
    : Ref extends { reference: infer Inner }
      ? TagOf<Inner>
      : Tag;
