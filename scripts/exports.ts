import { join } from "node:path";
import ts from "typescript";
import { ROOT, SCOPE, workspacePackages } from "./workspace.ts";

/** One name that an entry point exports. */
export interface Export {
  /** What a user imports it from. */
  readonly specifier: string;
  readonly name: string;
  /** The declared thing, behind any re-export. */
  readonly symbol: ts.Symbol;
}

/** The exports of all libraries, as the compiler sees them in the sources. */
export function readExports(): { checker: ts.TypeChecker; exports: Export[] } {
  const entries = workspacePackages()
    .filter(({ manifest }) => !manifest.bin)
    .flatMap(({ name, folder, entries }) =>
      entries.map((entry) => ({
        specifier: SCOPE + (entry === "index" ? name : `${name}/${entry}`),
        file: join(folder, "src", `${entry}.ts`),
      })),
    );
  const { config } = ts.readConfigFile(join(ROOT, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  const program = ts.createProgram(
    entries.map(({ file }) => file),
    options,
  );
  const checker = program.getTypeChecker();
  const exports = entries.flatMap(({ specifier, file }) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file) as ts.Node) as ts.Symbol)
      .map((symbol) => ({
        specifier,
        name: symbol.name,
        symbol: symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
      })),
  );
  return { checker, exports };
}
