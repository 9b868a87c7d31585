import type { FuplaPage } from "../model/page.ts";
import type { FuplaSection } from "../model/source.ts";
import { SectionReader } from "./section-reader.ts";
import { mergeFields } from "./section-writer.ts";
import { IGNORE } from "./sections.ts";

// A page built in code has its own order of execution, and its file has no key that says so. The layout gives it away.

/** Written only where the looks of a page would mislead. */
const ORDER_KEY = "SdkOrder";
/** The layout's left margin, and the lengths of its wires from a connector to a pin. Stored files depend on them. */
const MARGIN = 2;
const READ_RUNS = [2, 4];

function looksBuilt({ boxes, connectors, nets, wires }: FuplaPage): boolean {
  const reads = connectors.filter(({ direction }) => direction === "read");
  const leftEdges = [...boxes.map(({ x }) => x), ...reads.map(({ x, width }) => x - width)];
  if (leftEdges.reduce((least, x) => Math.min(least, x), Infinity) !== MARGIN) return false;
  const runs = new Set(wires.map(({ from, to }) => `${from.x} ${from.y} ${to.x - from.x}`));
  return (
    reads.every(({ x, y }) => READ_RUNS.some((run) => runs.has(`${x} ${y} ${run}`))) &&
    nets.every(({ ends: [first, ...others] }) =>
      first?.kind === "pin" ? first.side === "output" : others.length === 1 && others[0]?.kind === "pin",
    ) &&
    boxes.every(({ source }) => {
      const reader = new SectionReader(source?.[0], IGNORE);
      return (
        source === undefined || (reader.text("Language").trim() === "en" && reader.entry("AcceptName") === undefined)
      );
    })
  );
}

/** The order of a page whose `[PAGE]` section is `head`. One without boxes has none to speak of. */
export function readOrder(page: FuplaPage, head: FuplaSection | undefined): FuplaPage["order"] {
  const stated = new SectionReader(head, IGNORE).text(ORDER_KEY).trim();
  if (stated !== "") return stated === "pg5" ? "pg5" : undefined;
  return page.boxes.length === 0 || looksBuilt(page) ? undefined : "pg5";
}

/** The lines of a `[PAGE]` section, from which `readOrder` gets the page's order again. */
export function writeOrder(page: FuplaPage, lines: readonly string[]): readonly string[] {
  const isImplied = page.boxes.length === 0 || readOrder(page, { lines, line: 1 }) === page.order;
  return isImplied ? lines : mergeFields(lines, {}, { [ORDER_KEY]: page.order ?? "code" });
}
