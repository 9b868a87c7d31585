import type { BlockType, SymbolType } from "@pcd-sdk/core";
import type { OperandInfo } from "@pcd-sdk/isa";
import { AddressSet } from "../addresses/address-set.ts";
import { symbolAt } from "../unit.ts";
import { type Check, type CheckContext, describeOperand, positionOfOperand } from "./check-context.ts";

const CALLED: readonly SymbolType[] = ["PB", "FB", "SB"];
const BLOCKS: ReadonlySet<SymbolType> = new Set([...CALLED, "COB", "ST"]);

function takesBlockOrItem(slot: OperandInfo | undefined): boolean {
  return slot?.types.some((type) => type === "TEXT" || type === "DB" || BLOCKS.has(type as SymbolType)) ?? false;
}

/** Blocks, texts and DBs that the code names must exist, and something should call each PB, FB and SB. */
export function checkReferences({ layout, items, calledSequences, findings }: CheckContext): Check {
  const called = new AddressSet();
  for (const number of calledSequences) called.add("SB", number);
  let hasIndirectCalls = false;
  return {
    concerns: (info) => info.base === "CPBI" || [...info.operands, info.rest].some(takesBlockOrItem),
    visit(unit, statement, accesses) {
      const { info } = statement;
      hasIndirectCalls ||= info.base === "CPBI";
      if (info.opens) return;
      for (const access of accesses) {
        const { type, address, operand } = access;
        const isBlock = BLOCKS.has(type);
        if (isBlock && info.base !== "RSB") called.add(type, address);
        // An X form counts from a number that need not exist itself.
        const isItem = (type === "TEXT" || type === "DB") && !info.indexed && access.access !== "unknown";
        if (isItem && access.access === "write" && items.isReadOnly(address)) {
          const message = `${describeOperand(unit, statement, access)} lies in this CPU's flash, and cannot be written`;
          const advice = "Declare it with RAM, or give it a number from 4000 up.";
          findings.add("link/read-only-item", message, positionOfOperand(unit, statement, operand), advice);
        }
        if (isBlock ? layout.has(type as BlockType, address) : !isItem || items.has(address)) continue;
        const message = `${describeOperand(unit, statement, access)} is not defined in any file`;
        findings.add(
          isBlock ? "link/undefined-block" : "link/undefined-item",
          message,
          positionOfOperand(unit, statement, operand),
        );
      }
    },
    finish() {
      for (const { type, number, source, position } of layout.blocks) {
        if (!source || !position || !CALLED.includes(type) || called.hasAny(type, number)) continue;
        if (type === "PB" && hasIndirectCalls) continue;
        const name = symbolAt(source.unit, source.start)?.source.name;
        findings.add(
          "link/unused-block",
          `Nothing calls ${name ? `${name} (${type} ${number})` : `${type} ${number}`}`,
          position,
        );
      }
    },
  };
}
