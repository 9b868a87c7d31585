import type { ItemSize, ObjectText } from "@pcd-sdk/isa";
import type { Statement } from "../code/statements.ts";
import type { Resolver } from "../symbols/resolver.ts";
import { rootOf, type Unit, type UnitSymbol } from "../unit.ts";

/** The sizes of the texts and DBs that the statements of a module name. */
export type ItemSizes = (unit: Unit) => ItemSize<Statement>;

export const CHARACTERS_PER_REGISTER = 4;
const TYPICAL_FIELD_LENGTH = 5;

/** How many registers GET and PUT move for each text and DB. It works before and after their numbers are chosen. */
export function measureItems(units: readonly Unit[], resolver: Resolver): ItemSizes {
  const sizes = new Map<UnitSymbol | number, number>();
  for (const unit of units) {
    for (const item of [...unit.module.texts, ...unit.module.dataBlocks]) {
      const number = resolver.value(unit, item.number, item.position);
      const size = "values" in item ? item.values.length : Math.ceil(textLength(item) / CHARACTERS_PER_REGISTER);
      const key = number?.root ?? number?.value;
      // Of an array of texts or DBs, the largest counts.
      if (key !== undefined) sizes.set(key, Math.max(size, sizes.get(key) ?? 0));
    }
  }
  return (unit) => (statement, index) =>
    sizes.get(rootOf(unit, statement, index) ?? statement.operands[index]?.value ?? -1) ?? 1;
}

function textLength({ length, parts }: ObjectText): number {
  return length ?? parts.reduce((sum, part) => sum + ("format" in part ? TYPICAL_FIELD_LENGTH : part.length), 0);
}
