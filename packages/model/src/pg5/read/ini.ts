import { parseIni } from "@pcd-sdk/core/internal";
import { type Losses, Sections } from "./settings.ts";

const STRAY_LINE = "This line is no [section] and no key=value of one. It is skipped, as are any more of its kind";

export function readIniSections(text: string, file: string, losses: Losses): Sections {
  const ini = parseIni(text);
  const at = (line: number) => ({ file, line, column: 1 });
  const sections = new Sections(at(1), losses);
  for (const line of ini.strayLines.slice(0, 1)) losses.add(at(line), STRAY_LINE);
  for (const { title, line, entries } of ini.sections) {
    const section = sections.open(title, at(line));
    for (const { key, value, line } of entries) section.add(key, { value: unquote(value.trim()), at: at(line) });
  }
  return sections;
}

function unquote(value: string): string {
  return /^"[^"]*"$/.test(value) ? value.slice(1, -1) : value;
}
