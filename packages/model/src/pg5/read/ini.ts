import { splitLines } from "@pcd-sdk/core";
import { type Losses, Sections, type Settings } from "./settings.ts";

export function parseIni(text: string, file: string, losses: Losses): Sections {
  const sections = new Sections({ file, line: 1, column: 1 }, losses);
  let section: Settings | undefined;
  let hasStrayLine = false;
  for (const [index, whole] of splitLines(text).entries()) {
    const line = whole.trim();
    const at = { file, line: index + 1, column: 1 };
    const equals = line.indexOf("=");
    if (line === "" || line.startsWith(";")) continue;
    if (line.startsWith("[") && line.includes("]"))
      section = sections.open(line.slice(1, line.indexOf("]")).trim(), at);
    else if (section && equals > 0)
      section.add(line.slice(0, equals).trim(), { value: unquote(line.slice(equals + 1).trim()), at });
    else if (!hasStrayLine) {
      hasStrayLine = true;
      losses.add(at, "This line is no [section] and no key=value of one. It is skipped, as are any more of its kind");
    }
  }
  return sections;
}

function unquote(value: string): string {
  return /^"[^"]*"$/.test(value) ? value.slice(1, -1) : value;
}
