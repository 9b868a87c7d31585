import type { FuplaDocument } from "./document.ts";

const FIRST_LABEL_ID = 10_000;

/** The name of a label, or the one that PG5 gives a new label with this id. */
export function labelName({ labels }: FuplaDocument, labelId: number): string {
  return labels?.find(({ id }) => id === labelId)?.name ?? `_L${labelId - FIRST_LABEL_ID}`;
}
