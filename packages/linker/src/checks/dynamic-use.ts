import { isMedium, type Position, symbolKey } from "@pcd-sdk/core";
import { sizeOf } from "@pcd-sdk/core/internal";
import type { AddressAccess } from "@pcd-sdk/isa";
import { AddressSet } from "../addresses/address-set.ts";
import { mappingsOf } from "../addresses/reserve.ts";
import type { Statement } from "../code/statements.ts";
import { rootOf, type Unit, type UnitSymbol } from "../unit.ts";
import { type Check, type CheckContext, positionOfOperand } from "./check-context.ts";

/**
 * A dynamic symbol that is read and never written is mostly a misspelt one. An instruction that reaches past its end
 * hits whichever symbol the linker has put there.
 */
export function checkDynamicUse({ symbols, device, findings }: CheckContext): Check {
  const written = new AddressSet();
  const firstReads = new Map<UnitSymbol, { unit: Unit; statement: Statement; operand: number }>();
  const mapped = mappingsOf(device).map(({ symbol }) => symbol);
  const setByDevice = new Set(
    [...mapped, ...(device?.rioStations ?? []).map(({ lostSymbol }) => lostSymbol)].map(symbolKey),
  );
  for (const symbol of symbols) {
    const { type, address = 0, initialValues, tags = [] } = symbol;
    // Tags mark what an HMI or a supervision system may write.
    if (type && (initialValues || tags.length > 0)) written.add(type, address, sizeOf(symbol));
  }
  const reportOverrun = (
    { address: start = 0, source }: UnitSymbol,
    { address, count }: AddressAccess,
    mnemonic: string,
    at: Position,
  ): void => {
    const reach =
      address < start ? "before the start" : `${address + count - start - sizeOf(source)} address(es) past the end`;
    const advice = `Declare it as an array, such as ${source.type} [${Math.abs(address - start) + count}].`;
    findings.add("link/past-symbol-end", `${mnemonic} reaches ${reach} of the dynamic ${source.name}`, at, advice);
  };
  return {
    visit(unit, statement, accesses) {
      for (const access of accesses) {
        const { type, address, count, operand } = access;
        if (access.access !== "read") written.add(type, address, count);
        const root = rootOf(unit, statement, operand);
        if (root?.address === undefined || !isMedium(type) || !isMedium(root.source.type)) continue;
        if (access.access === "read" && !firstReads.has(root)) firstReads.set(root, { unit, statement, operand });
        if (address < root.address || address + count > root.address + sizeOf(root.source)) {
          reportOverrun(root, access, statement.info.mnemonic, positionOfOperand(unit, statement, operand));
        }
      }
    },
    finish() {
      for (const [{ source, address = 0, isAddressTaken }, { unit, statement, operand }] of firstReads) {
        const { name, type = "R" } = source;
        if (isAddressTaken || written.hasAny(type, address, sizeOf(source)) || setByDevice.has(symbolKey(name)))
          continue;
        const advice = "If it is set from outside, give it a first-time value such as := 0, or a tag.";
        findings.add(
          "link/never-written",
          `${name} is read, but nothing writes it`,
          positionOfOperand(unit, statement, operand),
          advice,
        );
      }
    },
  };
}
