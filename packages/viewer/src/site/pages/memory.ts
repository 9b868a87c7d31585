import type { BuiltDevice } from "@pcd-sdk/build";
import { MEDIUM_SIZES } from "@pcd-sdk/core";
import { BYTES_PER_PROGRAM_LINE } from "@pcd-sdk/core/internal";
import { type Cpu, findCpu } from "@pcd-sdk/device-catalog";
import type { CrossReference } from "@pcd-sdk/linker";
import { type Content, markup } from "../../markup.ts";
import type { DocumentedDevice } from "../device.ts";
import { type SitePage, section, table } from "../layout.ts";

const KB = 1024;

function usage(name: string, used: number, available: number | undefined): Content[] {
  return [name, used, available, available ? `${((100 * used) / available).toFixed(1)} %` : undefined];
}

function memoryTable({ map }: BuiltDevice, cpu: Cpu | undefined): Content {
  const { programKb, ramKb } = cpu?.memory ?? {};
  return table(
    ["Memory", "Bytes used", "In the CPU's largest version", "Share"],
    [
      usage("Code, texts and DBs", map.codeLines * BYTES_PER_PROGRAM_LINE + map.textBytes, programKb && programKb * KB),
      usage("RAM texts and DBs", map.extensionBytes, ramKb && ramKb * KB),
    ],
  );
}

function mediaTable({ data, blocks }: CrossReference, cpu: Cpu | undefined): Content {
  const count = (...types: string[]): number =>
    new Set(data.filter(({ type }) => types.includes(type)).map(({ address }) => address)).size;
  const countBlocks = (type: string): number => blocks.filter((block) => block.type === type).length;
  const limits = cpu?.limits;
  return table(
    ["Kind", "Named or used", "Available", "Share"],
    [
      usage("Flags", count("F"), limits?.flags ?? MEDIUM_SIZES.F),
      usage("Registers", count("R"), limits?.registers ?? MEDIUM_SIZES.R),
      usage("Timers and counters", count("T", "C"), limits?.timersAndCounters ?? MEDIUM_SIZES.C),
      usage("Texts and DBs", count("TEXT", "DB"), limits?.textsAndDataBlocks),
      usage("COBs", countBlocks("COB"), limits?.cobs),
      usage("PBs", countBlocks("PB"), limits?.pbs),
      usage("FBs", countBlocks("FB"), limits?.fbs),
      usage("SBs", countBlocks("SB"), limits?.sbs),
    ],
  );
}

export function memoryPage(
  { configuration, catalog, files }: DocumentedDevice,
  build: BuiltDevice,
  crossReference: CrossReference,
  file: string,
): SitePage {
  const cpu = configuration && findCpu(configuration.cpu, { catalog });
  const modules = build.map.modules.map(({ name, codeLines, textBytes, extensionBytes }) => [
    files.linkTo({ file: name }),
    codeLines,
    textBytes,
    extensionBytes,
  ]);
  const remark = markup`<p class="hint">An address that is reached only through an index or a pointer is not counted.</p>\n`;
  return {
    file,
    title: "Memory use",
    body: [
      memoryTable(build, cpu),
      section("Media and blocks", [mediaTable(crossReference, cpu), remark]),
      section("By file", table(["File", "Program lines", "Bytes of texts and DBs", "Bytes in RAM"], modules)),
    ],
  };
}
