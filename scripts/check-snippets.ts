// Type-checks every `ts` block of the docs, the READMEs and the doc comments, each as a module of its own.
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import ts from "typescript";
import { conclude, filesBelow, ROOT, workspacePackages } from "./workspace.ts";

/** The blocks of one file, each padded so that its line numbers are those of the file. */
function snippetsOf(file: string): string[] {
  const original = readFileSync(file, "utf8");
  const text = file.endsWith(".ts") ? original.replace(/^ *\* ?/gm, "") : original;
  return Array.from(text.matchAll(/^ *```(?:ts|typescript)\n([\s\S]*?)^ *```/gm), ({ 1: code, index }) => {
    const linesBefore = text.slice(0, index).split("\n").length;
    return `${"\n".repeat(linesBefore)}${code}\nexport {};`;
  });
}

const files = [
  join(ROOT, "README.md"),
  ...["docs", "examples", "packages"].flatMap((folder) => filesBelow(join(ROOT, folder), /\.md$/)),
  ...workspacePackages().flatMap(({ folder }) => filesBelow(join(folder, "src"), /\.ts$/)),
];
const snippets = new Map<string, string>(
  files.flatMap((file) => snippetsOf(file).map((code, index) => [`${file}.snippet-${index}.ts`, code] as const)),
);

const { config } = ts.readConfigFile(join(ROOT, "tsconfig.json"), ts.sys.readFile);
const parsed = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
const options = { ...parsed.options, noUnusedLocals: false, noUnusedParameters: false };
const host = ts.createCompilerHost(options);
host.readFile = (file) => snippets.get(file) ?? ts.sys.readFile(file);
const program = ts.createProgram([...snippets.keys()], options, host);

const problems = [...snippets.keys()].flatMap((name) => {
  const source = program.getSourceFile(name);
  const findings = [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)];
  return findings.map(({ start = 0, messageText }) => {
    const line = (source?.getLineAndCharacterOfPosition(start).line ?? 0) + 1;
    const file = relative(ROOT, name).replace(/\.snippet-\d+\.ts$/, "");
    return `${file}:${line}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
  });
});
conclude(problems, `snippets: ${snippets.size} type-check`);
