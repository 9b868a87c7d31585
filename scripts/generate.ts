// Writes the reference pages and the API reports. With `--check` it only fails where the committed ones differ.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { renderApiReport } from "./api-report.ts";
import { conclude, filesBelow, ROOT, workspacePackages } from "./workspace.ts";

const generated = new Map<string, string>();
for (const script of filesBelow(join(ROOT, "scripts/reference"), /\.ts$/)) {
  const { render }: { render(): string } = await import(pathToFileURL(script).href);
  const notice = `<!-- Made by scripts/reference/${basename(script)} with npm run generate. -->`;
  generated.set(`docs/reference/${basename(script, ".ts")}.md`, `${notice}\n\n${render()}`);
}
for (const library of workspacePackages().filter(({ entries }) => entries.length > 0)) {
  generated.set(`api/${library.name}.txt`, renderApiReport(library));
}

const problems: string[] = [];
for (const [name, content] of generated) {
  const path = join(ROOT, name);
  if (existsSync(path) && readFileSync(path, "utf8") === content) continue;
  if (process.argv.includes("--check")) {
    problems.push(`${name} is out of date: run npm run generate, and check that nothing released has changed`);
  } else {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  }
}
conclude(problems, `generated: ${generated.size} files are current`);
