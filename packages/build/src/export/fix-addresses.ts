import type { PcdSymbol } from "@pcd-sdk/core";
import { tokenizeIl } from "@pcd-sdk/il-assembler";
import type { Program } from "@pcd-sdk/isa";
import type { Translation } from "../sources/translate.ts";

/** A line that declares dynamic symbols: one, or in a macro or an include one each time it is read. */
interface Site {
  /** The symbol that counts the readings. */
  readonly counter: string;
  readonly addresses: number[];
  /** By linked file, the index in `addresses` at which it starts. */
  readonly starts: Map<string, number>;
}

/** Addresses that are `step` apart, up to but not including the reading `end`. */
interface Run {
  readonly start: number;
  readonly address: number;
  step: number;
  end: number;
}

/** Writes the addresses that the linker has chosen into the lines that declare them. */
export class AddressFixer {
  readonly #sites = new Map<string, Site>();
  readonly #symbolsByFile = new Map<string, readonly PcdSymbol[]>();

  constructor(program: Program, translations: readonly Translation[]) {
    // The linker keeps the order of the modules and of their symbols.
    const placed = program.symbols.filter(({ dynamic }) => dynamic);
    let next = 0;
    for (const { file, assembled } of translations) {
      const declared = assembled?.symbols.filter(({ dynamic }) => dynamic) ?? [];
      const symbols = placed.slice(next, next + declared.length);
      next += declared.length;
      this.#symbolsByFile.set(file.fileName, symbols);
      for (const [index, { position }] of declared.entries()) {
        const site = this.#siteAt(`${position.line} ${position.file}`);
        if (!site.starts.has(file.fileName)) site.starts.set(file.fileName, site.addresses.length);
        site.addresses.push(symbols[index]?.address ?? 0);
      }
    }
  }

  /** The dynamic symbols of a linked file, with their addresses. */
  symbolsOf(fileName: string): readonly PcdSymbol[] {
    return this.#symbolsByFile.get(fileName) ?? [];
  }

  /** What a linked file must start with. */
  preamble(fileName: string): string[] {
    const counters = [...this.#sites.values()].flatMap(({ counter, addresses, starts }) =>
      addresses.length > 1 && starts.has(fileName) ? [`${counter} DEF ${starts.get(fileName)}`] : [],
    );
    const remark = "; These count the readings of a declaration in a macro or include, to give each its fixed address.";
    return counters.length > 0 ? [remark, "$IFNINC", ...counters, "$ENDIF"] : [];
  }

  /** The lines that take the place of a line of a file. */
  fix(text: string, fileName: string, line: number): string[] {
    const site = this.#sites.get(`${line} ${fileName}`);
    if (!site) return [text];
    if (site.addresses.length === 1) return [withAddress(text, String(site.addresses[0]))];
    // The dot keeps the counter out of any group around the line.
    const counter = `.${site.counter}`;
    const runs = findRuns(site.addresses);
    const branches = runs.flatMap(({ start, end, address, step }, index) => [
      `${index === 0 ? "$IF" : "$ELSEIF"} ${counter} < ${end}`,
      withAddress(text, step === 0 ? String(address) : `${address} + ${step} * (${counter} - ${start})`),
    ]);
    return [...branches, "$ENDIF", `${counter} DEF ${counter} + 1`];
  }

  #siteAt(key: string): Site {
    const site = this.#sites.get(key) ?? {
      counter: `PcdExport_${this.#sites.size + 1}`,
      addresses: [],
      starts: new Map(),
    };
    this.#sites.set(key, site);
    return site;
  }
}

/** The address goes after the type, and before an array's size, first-time values and the comment. */
function withAddress(text: string, address: string): string {
  const next = tokenizeIl(text).find((token) => token.kind === "comment" || token.text === "[" || token.text === ":=");
  const typeEnd = text.slice(0, next && next.column - 1).trimEnd().length;
  return `${text.slice(0, typeEnd)} ${address}${text.slice(typeEnd)}`;
}

function findRuns(addresses: readonly number[]): Run[] {
  const runs: Run[] = [];
  for (const [index, address] of addresses.entries()) {
    const run = runs.at(-1);
    if (run && index === run.start + 1 && address > run.address) run.step = address - run.address;
    if (run && address === run.address + run.step * (index - run.start)) run.end++;
    else runs.push({ start: index, end: index + 1, address, step: 0 });
  }
  return runs;
}
