import { requireType } from "@pcd-sdk/core";
import type { BranchCoverage, Coverage, FileCoverage } from "./coverage.ts";

/** The coverage as an lcov tracefile, which genhtml, editors and CI services read. Blocks are its functions. */
export function writeLcov(coverage: Coverage): string {
  requireType("The `files` of the coverage", coverage?.files, "function");
  return coverage
    .files()
    .flatMap(fileRecord)
    .map((line) => `${line}\n`)
    .join("");
}

function fileRecord({ file, blocks, lines, branches }: FileCoverage): string[] {
  const reached = (counts: readonly number[]): number => counts.filter((count) => count > 0).length;
  return [
    "TN:",
    `SF:${file}`,
    ...blocks.map(({ line, name }) => `FN:${line},${name}`),
    ...blocks.map(({ hits, name }) => `FNDA:${hits},${name}`),
    `FNF:${blocks.length}`,
    `FNH:${reached(blocks.map(({ hits }) => hits))}`,
    ...branches.flatMap(branchRecords),
    `BRF:${2 * branches.length}`,
    `BRH:${reached(branches.flatMap(({ taken, skipped }) => [taken, skipped]))}`,
    ...lines.map(({ line, hits }) => `DA:${line},${hits}`),
    `LF:${lines.length}`,
    `LH:${reached(lines.map(({ hits }) => hits))}`,
    "end_of_record",
  ];
}

/** A dash means that the instruction was never reached. */
function branchRecords({ line, taken, skipped }: BranchCoverage, position: number): string[] {
  return [taken, skipped].map((count, side) => `BRDA:${line},${position},${side},${taken + skipped > 0 ? count : "-"}`);
}
