import { type BlockEntry, type CrossReference, formatBlockName, formatCallTree } from "@pcd-sdk/linker";
import { type Content, markup } from "../../markup.ts";
import type { DocumentedDevice } from "../device.ts";
import { link, type SitePage, section, table } from "../layout.ts";

export function blocksPage({ files, symbols }: DocumentedDevice, { blocks }: CrossReference, file: string): SitePage {
  const describe = (block: BlockEntry): Content[] => {
    const symbol = block.name === undefined ? undefined : symbols.find([block.name], block.file);
    const calls = block.calls.map(({ target, register }) => (target ? formatBlockName(target) : `PB in R ${register}`));
    return [
      link(symbol?.href, formatBlockName(block)),
      block.file === undefined ? "Made by the linker" : files.linkTo(block),
      [...new Set(calls)].join(", "),
      symbol?.comment,
    ];
  };
  return {
    file,
    title: "Block structure",
    body: [
      markup`<pre>${formatCallTree(blocks)}</pre>\n`,
      section("Blocks", table(["Block", "Source", "Calls", "Comment"], blocks.map(describe))),
    ],
  };
}
