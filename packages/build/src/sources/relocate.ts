import type { Diagnostic, GeneratedIl, GeneratedLine, Origin, Position } from "@pcd-sdk/core";
import type { ObjectCode, ObjectModule, ObjectSection } from "@pcd-sdk/isa";

/** Moves positions from generated IL, which users never see, to the page, chart or table that it was made from. */
export class Relocator {
  readonly #fileName: string;
  readonly #lines: GeneratedIl["lines"];

  constructor(fileName: string, { lines }: GeneratedIl) {
    this.#fileName = fileName;
    this.#lines = lines;
  }

  diagnostic(diagnostic: Diagnostic): Diagnostic {
    const origin = this.#sourceOf(diagnostic)?.origin;
    const related = diagnostic.related?.map((place) => this.#moved(place));
    return { ...this.#moved(diagnostic), ...(origin && { origin }), ...(related && { related }) };
  }

  module(module: ObjectModule): ObjectModule {
    const origins = new Map<Origin, number>();
    const code = this.#code(module, origins);
    return {
      ...module,
      code,
      origins: [...origins.keys()],
      sections: module.sections.map((section) => this.#section(section)),
      fixups: module.fixups.map((fixup) => ({ ...fixup, column: this.#columnOf(module, fixup.at) ?? fixup.column })),
      symbols: this.#all(module.symbols),
      mentions: module.mentions.map((mention) => this.#moved(mention)),
      texts: this.#all(module.texts),
      dataBlocks: this.#all(module.dataBlocks),
      extendedDataBlocks: this.#all(module.extendedDataBlocks),
      autoRanges: this.#all(module.autoRanges),
    };
  }

  #code(module: ObjectModule, origins: Map<Origin, number>): ObjectCode {
    const line = module.code.line.slice();
    const origin = new Int32Array(line.length).fill(-1);
    for (let word = 0; word < line.length; word++) {
      const source = this.#sourceOfWord(module, word);
      if (source) line[word] = source.line;
      if (source?.origin === undefined) continue;
      if (!origins.has(source.origin)) origins.set(source.origin, origins.size);
      origin[word] = origins.get(source.origin) ?? -1;
    }
    return { ...module.code, line, origin };
  }

  #section(section: ObjectSection): ObjectSection {
    const position = this.#moved(section.position);
    return section.kind === "block"
      ? { ...section, position, steps: this.#all(section.steps) }
      : { ...section, position };
  }

  #all<Item extends { readonly position: Position }>(items: readonly Item[]): Item[] {
    return items.map((item) => ({ ...item, position: this.#moved(item.position) }));
  }

  #moved<Place extends Position>(place: Place): Place {
    const source = this.#sourceOf(place);
    return source ? { ...place, line: source.line, column: source.column, length: source.length } : place;
  }

  #columnOf(module: ObjectModule, word: number): number | undefined {
    return this.#sourceOfWord(module, word)?.column;
  }

  #sourceOfWord({ files, code }: ObjectModule, word: number): GeneratedLine | undefined {
    return this.#sourceOf({ file: files[code.file[word] ?? 0] ?? "", line: code.line[word] ?? 0 });
  }

  /** Undefined for a place in a file that the generated IL included. */
  #sourceOf({ file, line }: Pick<Position, "file" | "line">): GeneratedLine | undefined {
    return file === this.#fileName ? (this.#lines[line - 1] ?? { file, line: 1, column: 1 }) : undefined;
  }
}
