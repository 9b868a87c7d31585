import { CODES } from "@pcd-sdk/core";

const INTRODUCTION = `# Diagnostic and error codes

An \`error\` or \`warning\` is a diagnostic about input, with a file, line and column. A \`failure\` is thrown as a
\`PcdError\`. A code keeps its meaning in every later release; messages may be reworded.`;

export function render(): string {
  const rowsByArea = new Map<string, string[]>();
  for (const [code, { kind, summary }] of Object.entries(CODES)) {
    const area = code.slice(0, code.indexOf("/"));
    rowsByArea.set(area, [
      ...(rowsByArea.get(area) ?? []),
      `| \`${code}\` | ${kind} | ${summary.replaceAll("|", "\\|")} |`,
    ]);
  }
  const sections = Array.from(rowsByArea, ([area, rows]) =>
    [`## ${area}`, "", "| Code | Kind | Meaning |", "|---|---|---|", ...rows].join("\n"),
  );
  return `${[INTRODUCTION, ...sections].join("\n\n")}\n`;
}
