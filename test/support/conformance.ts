import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

// The cases stay outside the repository.
const folder = fileURLToPath(new URL("../../../shared/conformance", import.meta.url));

export const conformanceMissing = !existsSync(folder);

export interface ConformanceCase {
  name: string;
  files: Record<string, string | Uint8Array>;
  /** The steps to run. A case that expects its build to fail has none. */
  steps: string[];
}

/** `=== name` starts a case, and `--- name` or `--- name < file` one of its sources or its `check`. */
export function readConformanceCases(): ConformanceCase[] {
  if (conformanceMissing) return [];
  return readdirSync(folder)
    .filter((file) => file.endsWith(".cases"))
    .flatMap((file) => readFileSync(join(folder, file), "utf8").split(/^=== /m).slice(1))
    .map(readCase);
}

function readCase(text: string): ConformanceCase {
  const [title, ...sections] = text.split(/^--- /m);
  const read: ConformanceCase = { name: title.split("\n")[0], files: {}, steps: [] };
  for (const section of sections) {
    const [heading, ...lines] = section.split("\n");
    const [name, external] = heading.split(" < ");
    if (name === "check") read.steps = lines.filter(Boolean);
    else if (name !== "errors") read.files[name] = external ? readFileSync(join(folder, external)) : lines.join("\n");
  }
  return read;
}
