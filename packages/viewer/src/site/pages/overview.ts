import type { Diagnostic } from "@pcd-sdk/core";
import { readProgramInfo } from "@pcd-sdk/isa";
import { type Content, markup } from "../../markup.ts";
import type { DocumentedDevice } from "../device.ts";
import type { DocumentedFile, DocumentedFiles } from "../files.ts";
import { facts, link, type SitePage, section, table } from "../layout.ts";

const MOST_FINDINGS = 200;
const KINDS = { il: "IL", fupla: "Fupla", graftec: "Graftec", symbols: "Symbols", include: "Include" } as const;
const NOT_BUILT = markup`<p class="problem">This program does not build, for the reasons below. Its pages and symbols are
shown as the sources have them. Dynamic addresses, block structure and memory use need a build.</p>\n`;

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

function sizeOf({ source, parts, lines }: DocumentedFile): string {
  if (source.kind === "fupla") return counted(parts.length, "page");
  if (source.kind === "graftec") return counted(source.document.charts.length, "chart");
  return source.kind === "symbols" ? "" : counted(lines.length, "line");
}

function findings(all: readonly Diagnostic[], files: DocumentedFiles): Content {
  const rows = all
    .slice(0, MOST_FINDINGS)
    .map((finding) => [
      markup`<code class="${finding.severity}">${finding.code}</code>`,
      files.linkTo(finding),
      [finding.message, finding.advice && markup`<div class="hint">${finding.advice}</div>`],
    ]);
  const more = all.length > MOST_FINDINGS && markup`<p>And ${all.length - MOST_FINDINGS} more.</p>\n`;
  return all.length > 0 && [table(["Code", "Place", "Message"], rows), more];
}

export function overviewPage(
  { build, configuration, diagnostics, files }: DocumentedDevice,
  file: string,
  description?: string,
): SitePage {
  const info = build.ok ? readProgramInfo(build.program) : {};
  const ofSeverity = (severity: Diagnostic["severity"]): Content =>
    findings(
      diagnostics.filter((finding) => finding.severity === severity),
      files,
    );
  const rows = files.all.map((each) => [link(each.href, each.source.fileName), KINDS[each.source.kind], sizeOf(each)]);
  return {
    file,
    title: build.name,
    body: [
      description && markup`<p>${description}</p>\n`,
      !build.ok && NOT_BUILT,
      facts({
        CPU: configuration?.cpu,
        "S-Bus station": configuration?.station,
        "Program version": configuration?.programVersion,
        "Program ID": info.ProgramID,
        "Program CRC": info.ProgramCRC,
      }),
      section("Files", table(["File", "Kind", "Size"], rows)),
      section("Errors", ofSeverity("error")),
      section("Warnings", ofSeverity("warning")),
    ],
  };
}
