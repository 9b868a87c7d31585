import { type Diagnostic, type Encoding, encodeString, isPcdError, symbolKey } from "@pcd-sdk/core";
import { concatBytes, posix } from "@pcd-sdk/core/internal";
import { readIl, type SyntaxLine } from "@pcd-sdk/il-assembler";
import { type Device, deviceFolder, type OpenedProject, type ProgramFile, programFiles } from "@pcd-sdk/model";
import { readSymbolFile, writeSymbolFile } from "@pcd-sdk/symbols";
import { splitComment } from "@pcd-sdk/symbols/syntax";
import { attempt, wholeFile } from "../findings.ts";
import type { TargetBuild } from "../project/build-target.ts";
import type { BuiltDevice, ProjectSource } from "../project/types.ts";
import { AddressFixer } from "./fix-addresses.ts";
import { fixMappings, remoteSymbols } from "./mappings.ts";

/** A device as PG5 is to see it, with its files by their names in its folder. */
export interface ExportedDevice {
  readonly device: Device;
  readonly files: ReadonlyMap<string, Uint8Array>;
}

/** One device that has built, with all that went into it. */
export interface DeviceExport extends Pick<TargetBuild, "reader" | "translations"> {
  readonly opened: OpenedProject;
  readonly device: Device;
  readonly build: BuiltDevice;
  readonly encoding: Encoding;
}

const REMOTE_SYMBOLS = "Remote_IO.sy5";

/** All files of a device go into its own folder, since a shared one may have other addresses in each device. */
export class DeviceExporter {
  readonly #input: DeviceExport;
  readonly #diagnostics: Diagnostic[];
  readonly #fixer: AddressFixer;
  readonly #names = new Map<string, string>();
  readonly #taken = new Set<string>();
  readonly #files = new Map<string, Uint8Array>();

  constructor(input: DeviceExport, diagnostics: Diagnostic[]) {
    this.#input = input;
    this.#diagnostics = diagnostics;
    this.#fixer = new AddressFixer(input.build.program, input.translations);
  }

  export(): ExportedDevice {
    const { device, build } = this.#input;
    for (const extension of [".saia5pc", ".5hw", ".saiadev"]) this.#takeName(device.name + extension);
    for (const source of build.sources) this.#names.set(source.fileName, this.#takeName(exportedName(source)));
    for (const source of build.sources) this.#add(this.#nameOf(source), source.path, () => this.#convert(source));
    const linked = build.sources.filter(({ kind }) => kind).map((source) => this.#nameOf(source));
    const files = [...this.#addRemoteSymbols(), ...linked, ...this.#copyUnlinked()];
    return { device: { ...fixMappings(device, build.program), folder: device.name, files }, files: this.#files };
  }

  #convert(source: ProjectSource): Uint8Array {
    const { build, encoding } = this.#input;
    if (source.kind === "symbols") return this.#convertTable(source);
    const { fileName } = source;
    const generated = build.files.find((file) => file.fileName === fileName)?.il;
    const { tree, diagnostics } = readIl(generated ?? source.content, source.path, { encoding });
    this.#diagnostics.push(...diagnostics);
    const lines = tree.lines.flatMap((line) => this.#fixer.fix(this.#redirect(line, fileName), fileName, line.line));
    return concatBytes([...this.#fixer.preamble(fileName), ...lines].map((line) => encodeLine(line, encoding)));
  }

  #convertTable({ fileName, content }: ProjectSource): Uint8Array {
    const { encoding } = this.#input;
    const addresses = new Map(this.#fixer.symbolsOf(fileName).map(({ name, address }) => [symbolKey(name), address]));
    const symbols = readSymbolFile(content, fileName, { encoding }).symbols.map((symbol) => {
      const address = addresses.get(symbolKey(symbol.name));
      const comment = symbol.comment && toEncodable(symbol.comment, encoding);
      return { ...symbol, comment, ...(address !== undefined && { address, dynamic: false }) };
    });
    return writeSymbolFile(symbols, ".sy5", { encoding });
  }

  /** A line that names another file gets that file's name in the export. */
  #redirect({ text, directive, path }: SyntaxLine, fileName: string): string {
    if (!directive || path === undefined) return text;
    const { argument, argumentColumn } = directive;
    const name = this.#names.get(this.#input.reader.includedAs(path, fileName) ?? "");
    if (name === undefined) return text;
    return `${text.slice(0, argumentColumn - 1)}"${name}"${text.slice(argumentColumn - 1 + argument.length)}`;
  }

  #addRemoteSymbols(): string[] {
    const { device, opened, build, encoding } = this.#input;
    const symbols = remoteSymbols(device, build.program, opened);
    if (symbols.length === 0) return [];
    const name = this.#takeName(REMOTE_SYMBOLS);
    this.#add(name, name, () => writeSymbolFile(symbols, name, { encoding }));
    return [name];
  }

  #copyUnlinked(): ProgramFile[] {
    const { device, opened } = this.#input;
    return programFiles(device).flatMap((file) => {
      const found = file.linked
        ? undefined
        : attempt(wholeFile(file.path), [], () => opened.paths.resolve(file.path, deviceFolder(device)));
      if (found?.kind !== "file") return [];
      const name = this.#names.get(found.name) ?? this.#takeName(posix.basename(found.name));
      if (!this.#files.has(name)) this.#add(name, found.path, () => opened.fileSystem.readFile(found.path));
      return [{ ...file, path: name }];
    });
  }

  #add(name: string, shownAs: string, create: () => Uint8Array): void {
    const content = attempt(wholeFile(shownAs), this.#diagnostics, create);
    if (content) this.#files.set(name, content);
  }

  #nameOf({ fileName }: ProjectSource): string {
    return this.#names.get(fileName) ?? fileName;
  }

  #takeName(wanted: string): string {
    const { name: stem, ext } = posix.parse(wanted);
    let name = wanted;
    for (let copy = 2; this.#taken.has(name.toLowerCase()); copy++) name = `${stem}_${copy}${ext}`;
    this.#taken.add(name.toLowerCase());
    return name;
  }
}

function exportedName({ path, kind }: ProjectSource): string {
  const name = posix.basename(path);
  if (kind === undefined || kind === "il") return name;
  return name.replace(/(\.chart)?\.\w+$/i, kind === "symbols" ? ".sy5" : ".src");
}

/** A character that the code page lacks is an error in code, and a question mark in a comment. */
function encodeLine(line: string, encoding: Encoding): Uint8Array {
  const { length } = splitComment(line).code;
  return encodeString(`${line.slice(0, length)}${toEncodable(line.slice(length), encoding)}\r\n`, encoding);
}

function toEncodable(text: string, encoding: Encoding): string {
  return text.replace(/\P{ASCII}/gu, (character) => {
    try {
      encodeString(character, encoding);
      return character;
    } catch (error) {
      if (isPcdError(error, "core/unencodable-text")) return "?";
      throw error;
    }
  });
}
