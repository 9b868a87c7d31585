import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { filesBelow, type WorkspacePackage } from "./workspace.ts";

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

/** The built declarations of a package without comments, one export a line, so that a diff shows what users would see. */
export function renderApiReport({ folder, manifest }: WorkspacePackage): string {
  const dist = join(folder, "dist");
  const sections = filesBelow(dist, /\.d\.ts$/).map((file) => {
    const source = ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest);
    const declarations = printer
      .printFile(source)
      .replace(/^export \{.*\}/gm, (list) => list.replace(/(\{|,) /g, "$1\n    "));
    return withoutChunkHashes(`## ${file.slice(dist.length + 1)}\n\n${declarations}`);
  });
  if (sections.length === 0) throw new Error(`${manifest.name} has no built types: run npm run build`);
  return `# ${manifest.name}\n\n${sections.sort().join("\n")}`;
}

/** The name of a shared chunk has a hash of its content, comments included. */
function withoutChunkHashes(text: string): string {
  return text.replace(/-(?=[\w-]{0,7}[A-Z\d])[\w-]{8}(\.d\.ts|\.js)/g, "-chunk$1");
}
