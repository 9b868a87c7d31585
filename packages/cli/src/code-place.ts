import type { CodeLocation, Origin } from "@pcd-sdk/core";

/** A place in a program, with its page and box or its step. A program that PG5 built has no source lines. */
export function formatCodePlace({ programLine, file, line, origin = {} }: CodeLocation): string {
  const place = line === undefined ? `program line ${programLine}${file ? ` of ${file}` : ""}` : `${file}:${line}`;
  const element = formatOrigin(origin);
  return element ? `${place} (${element})` : place;
}

export function formatOrigin({ block, page, blockPage, box, boxType, step, transition }: Origin): string {
  const pageInBlock = blockPage === undefined ? undefined : `page ${blockPage} of ${block}`;
  const parts = [page === undefined ? pageInBlock : `page ${page}`, boxType ?? (box && `box ${box}`), step, transition];
  return parts.filter(Boolean).join(", ");
}
