import { ADDRESS_COUNTS, checkAddresses, FIRST_RAM_ITEM, isInRam } from "@pcd-sdk/core/internal";
import type { ExtendedDataItem, LinkValue, ObjectDataBlock, ObjectExtendedDataBlock, ObjectText } from "@pcd-sdk/isa";
import { parseExpression } from "@pcd-sdk/symbols/syntax";
import { LIMITS } from "../limits.ts";
import { Finding, limitPassed, unwrap } from "../reporter.ts";
import { type Place, positionOf } from "../source/line.ts";
import { requireInteger } from "../symbols/operations.ts";
import type { Value } from "../symbols/value.ts";
import { itemOf, splitAtCommas } from "../syntax/items.ts";
import type { Fragment, WrittenData } from "./collector.ts";
import { type DataParts, knownLength, readTextParts, requireSasiText } from "./text-parts.ts";

const DB_ELEMENT_BYTES = 4;
const HEAD = /^([^"[]*)(?:\[([^\]]*)\](?:\s*\[([^\]]*)\])?)?/d;
/** The number of a text whose content starts with a symbol or a function rather than a string. */
const SYMBOL_AFTER_NUMBER = /^[\w.+\u00aa-\uffff]*[\w\u00aa-\uffff](?=\s+[@A-Za-z_\u00aa-\uffff])/;
const DBX_ITEM = /^@([^:"]+):/;

/** Turns the collected texts, DBs and DBXs into those of the object module, now that all symbols are known. */
export class DataEncoder {
  readonly texts: ObjectText[] = [];
  readonly dataBlocks: ObjectDataBlock[] = [];
  readonly extendedDataBlocks: ObjectExtendedDataBlock[] = [];
  readonly #assembly: DataParts;
  #bytes = 0;

  constructor(assembly: DataParts) {
    this.#assembly = assembly;
  }

  add(item: WrittenData): void {
    if (item.kind === "TEXT") this.#addText(item);
    else if (item.kind === "DB") this.#addDataBlock(item);
    else this.#addExtendedDataBlock(item);
  }

  /** The number of a text or DB, without looking at its length or content. */
  numberOf(item: WrittenData): LinkValue {
    return this.#splitHead(item).number.link;
  }

  /** The characters of a text or the elements of a DB, for an expression at `place`. */
  measure(item: WrittenData, place: Place): number {
    const { length, content } = this.#readHead(item, LIMITS.textLength);
    if (length !== undefined || item.kind === "DB") return length ?? content.flatMap(listOf).length;
    const parts = content.flatMap((fragment) => readTextParts(fragment, item.codePage, this.#assembly));
    if (parts.every((part) => part instanceof Uint8Array)) return knownLength(parts);
    throw new Finding(
      "il/not-constant",
      "The text holds an address that only the linker knows, so its length is open",
      place,
    );
  }

  #addText(item: WrittenData): void {
    const { number, length, content } = this.#readHead(item, LIMITS.textLength);
    const parts = content.flatMap((fragment) => readTextParts(fragment, item.codePage, this.#assembly));
    const known = knownLength(parts);
    const invalid = (message: string): Finding =>
      new Finding("il/invalid-text", message, item, { length: "TEXT".length });
    if (length === undefined && parts.length === 0)
      throw invalid("The text needs its characters in quotes, or a length in brackets");
    if (known > (length ?? LIMITS.textLength))
      throw invalid(`The text has ${known} characters, but room for ${length ?? LIMITS.textLength}`);
    const isInRom = typeof number.link === "number" && !isInRam(number.link, number.ram);
    if (isInRom && parts.some((part) => part instanceof Uint8Array && part.includes(0))) {
      throw invalid(`<0> would end the text: only texts in RAM, from ${FIRST_RAM_ITEM} up, can hold it`);
    }
    if (item.isSasi) requireSasiText(parts, content[0] ?? item);
    this.#count(length ?? known, item);
    this.texts.push({
      number: number.link,
      ...(number.ram && { ram: true }),
      parts,
      ...(length !== undefined && { length }),
      position: positionOf(item.line, item.column),
    });
  }

  #addDataBlock(item: WrittenData): void {
    const { number, length, content } = this.#readHead(item, LIMITS.dataBlockLength);
    const values = content.flatMap(listOf).map((fragment) => this.#word(fragment));
    const room = length ?? LIMITS.dataBlockLength;
    if (values.length > room)
      throw new Finding("il/invalid-data", `The DB has ${values.length} values, but room for ${room}`, item);
    if (length === undefined && values.length === 0)
      throw new Finding("il/invalid-data", "The DB needs a length in brackets, or values", item);
    while (values.length < (length ?? 0)) values.push(0);
    this.#count(values.length * DB_ELEMENT_BYTES, item);
    this.dataBlocks.push({
      number: number.link,
      ...(number.ram && { ram: true }),
      values,
      position: positionOf(item.line, item.column),
    });
  }

  #addExtendedDataBlock(item: WrittenData): void {
    const { link: number } = this.#numberOf(item.head, "DBX");
    const items: ExtendedDataItem[] = [];
    let size: number | undefined;
    for (const fragment of item.lines) {
      this.#assembly.reporter.attempt(() => {
        const [marker = "", sizeText] = DBX_ITEM.exec(fragment.text) ?? [];
        if (sizeText !== undefined) size = this.#lengthOf(sliceOf(fragment, 1, marker.length - 1), LIMITS.textLength);
        if (size === undefined)
          throw new Finding("il/syntax", "A line of a DBX starts with the size of its items: @2: 100", fragment);
        for (const added of this.#extendedItems(sliceOf(fragment, marker.length), size, item)) items.push(added);
      });
    }
    this.extendedDataBlocks.push({
      number,
      isSegment: item.kind === "$DBXSEG",
      items,
      position: positionOf(item.line, item.column),
    });
  }

  #extendedItems(content: Fragment, size: number, { codePage }: WrittenData): ExtendedDataItem[] {
    const list = listOf(content);
    if (size === 0 || content.text.includes('"') || (list[0] && this.#evaluate(list[0]).text !== undefined)) {
      const parts = readTextParts(content, codePage, this.#assembly);
      const known = knownLength(parts);
      if (size > 0 && known > size)
        throw new Finding("il/invalid-data", `The item has ${known} characters, but room for ${size}`, content);
      this.#count(size || known, content);
      return [{ kind: "text", size, parts }];
    }
    this.#count(size * list.length, content);
    return list.map((fragment) => {
      const value = this.#word(fragment);
      const fits =
        typeof value !== "number" || size >= 4 || (value >= -(2 ** (8 * size - 1)) && value < 2 ** (8 * size));
      if (!fits) throw new Finding("il/invalid-data", `${value} does not fit in ${size} byte(s)`, fragment);
      return { kind: "number", size, value };
    });
  }

  #readHead(item: WrittenData, longest: number): { number: Value; length: number | undefined; content: Fragment[] } {
    const { number, lengthText, rest } = this.#splitHead(item);
    const length = lengthText?.text ? this.#lengthOf(lengthText, longest) : undefined;
    return { number, length, content: [rest, ...item.lines].filter(({ text }) => text !== "") };
  }

  /** Reads `number [length]`. In `Texts[2]` the brackets pick an element instead, if the symbol is an array. */
  #splitHead({ kind, head }: WrittenData): { number: Value; lengthText: Fragment | undefined; rest: Fragment } {
    const symbolFirst = kind === "TEXT" ? SYMBOL_AFTER_NUMBER.exec(head.text)?.[0] : undefined;
    const [whole = [0, 0], name = [0, 0], first, second] = HEAD.exec(symbolFirst ?? head.text)?.indices ?? [];
    const array = sliceOf(head, 0, name[1]);
    const isElement = first && (second || (array.text.length === name[1] && this.#evaluate(array).count !== undefined));
    const number = this.#numberOf(isElement ? sliceOf(head, 0, first[1] + 1) : array, kind);
    const brackets = isElement ? second : first;
    const lengthText = brackets && sliceOf(head, brackets[0], brackets[1]);
    return { number, lengthText, rest: sliceOf(head, whole[1]) };
  }

  #numberOf(fragment: Fragment, kind: WrittenData["kind"]): Value {
    const value = requireInteger(this.#evaluate(fragment), fragment);
    const { type = kind, link } = value;
    if (type !== kind && type !== "number" && type !== "K") {
      throw new Finding("isa/operand-type", `${fragment.text} is of the type ${type}, not ${kind}`, fragment, {
        length: fragment.text.length,
      });
    }
    const problem =
      typeof link === "number" && checkAddresses(kind === "$DBXSEG" ? "DBX" : kind, link, 1, ADDRESS_COUNTS.TEXT);
    if (problem) throw new Finding("isa/operand-range", problem, fragment);
    return value;
  }

  #lengthOf(fragment: Fragment, longest: number): number {
    const { text, column, line } = fragment;
    const length = this.#assembly.evaluator.integer(unwrap(parseExpression(text, column), line), line);
    if (length >= 0 && length <= longest) return length;
    throw new Finding("il/invalid-data", `The length must be 0..${longest}, not ${length}`, fragment);
  }

  #word(fragment: Fragment): LinkValue {
    const value = this.#evaluate(fragment);
    return (value.float === undefined ? requireInteger(value, fragment) : value).link;
  }

  #evaluate({ text, column, line }: Fragment): Value {
    return this.#assembly.evaluator.evaluate(unwrap(parseExpression(text, column), line), line);
  }

  #count(bytes: number, place: Place): void {
    this.#bytes += bytes;
    if (this.#bytes > LIMITS.dataBytes)
      throw limitPassed(`Texts, DBs and DBXs take more than ${LIMITS.dataBytes} bytes`, place);
  }
}

function sliceOf({ text, column, line }: Fragment, start: number, end = text.length): Fragment {
  return { ...itemOf(text, column, start, end), line };
}

/** The values of one line, which may start or end with a comma. */
function listOf({ text, column, line }: Fragment): Fragment[] {
  const items = splitAtCommas(text, column);
  const isAtEdge = (index: number): boolean => index === 0 || index === items.length - 1;
  return items.filter((item, index) => item.text !== "" || !isAtEdge(index)).map((item) => ({ ...item, line }));
}
