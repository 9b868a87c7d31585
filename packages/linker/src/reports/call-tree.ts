import type { BlockName } from "@pcd-sdk/core";
import type { BlockCall, BlockEntry } from "./cross-reference-types.ts";

const DEEPEST_INDENT = 32;

/** A block as `PB 3 Fill`. @internal */
export function formatBlockName({ type, number, name }: BlockName): string {
  return name === undefined ? `${type} ${number}` : `${type} ${number} ${name}`;
}

/** The block call structure as an indented tree, with the condition of each call. A block is opened up once. */
export function formatCallTree(blocks: readonly BlockEntry[]): string {
  const keyOf = ({ type, number }: BlockName): string => `${type} ${number}`;
  const byKey = new Map(blocks.map((block) => [keyOf(block), block]));
  const opened = new Set<BlockEntry>();
  const lines: string[] = [];
  const addTree = (root: BlockEntry, remark: string): void => {
    lines.push(formatBlockName(root) + remark);
    opened.add(root);
    const waiting = root.calls.map((call) => ({ call, depth: 1 })).reverse();
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const { call, depth } = next;
      const block = call.target && byKey.get(keyOf(call.target));
      const isRepeated = block !== undefined && opened.has(block);
      lines.push(
        `${"  ".repeat(Math.min(depth, DEEPEST_INDENT))}${describeCall(call)}${isRepeated && block.calls.length > 0 ? " (see above)" : ""}`,
      );
      if (!block || isRepeated) continue;
      opened.add(block);
      for (const inner of block.calls.toReversed()) waiting.push({ call: inner, depth: depth + 1 });
    }
  };
  for (const type of ["XOB", "COB"]) {
    for (const root of blocks.filter((block) => block.type === type).sort((a, b) => a.number - b.number))
      addTree(root, "");
  }
  for (const block of blocks) {
    if (!opened.has(block)) addTree(block, " (no direct call leads here)");
  }
  return lines.join("\n");
}

function describeCall({ target, register, condition }: BlockCall): string {
  return `${target ? formatBlockName(target) : `the PB in R ${register}`}${condition ? ` if ${condition}` : ""}`;
}
