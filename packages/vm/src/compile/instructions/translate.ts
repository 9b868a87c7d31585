import type { Statement } from "../../code/code.ts";
import { OP_MASK, Op, ROW_SIZE } from "../../code/op.ts";
import { compileOperand, type Operand } from "../operands.ts";
import type { Wasm } from "../wasm/binary.ts";
import { BIT_TRANSLATIONS } from "./bits.ts";
import { FLOAT_TRANSLATIONS } from "./floats.ts";
import { INTEGER_TRANSLATIONS } from "./integers.ts";
import type { Operands, Site, Translations } from "./translation.ts";
import { WORD_TRANSLATIONS } from "./words.ts";

/** The common instructions that go on at the next one. The rest are rare or slow by nature, and are interpreted. */
export const TRANSLATIONS: Translations = {
  ...BIT_TRANSLATIONS,
  ...FLOAT_TRANSLATIONS,
  ...INTEGER_TRANSLATIONS,
  ...WORD_TRANSLATIONS,
};

/** The code of an instruction in `TRANSLATIONS`, or of one that does nothing. */
export function translateStraight(statement: Statement, site: Site): Wasm | undefined {
  if (((site.code.ops[statement.line * ROW_SIZE] as number) & OP_MASK) === Op.Nop) return [];
  const translation = TRANSLATIONS[statement.instruction.info.base];
  if (!translation) return undefined;
  const operands: readonly Operand[] = statement.operands.map((_, position) =>
    compileOperand(statement, position, site.code),
  );
  const body = translation(operands as Operands, statement, site);
  if (body === undefined || statement.bindings.length === 0) return body;
  return [operands.map(({ binding }) => binding), body];
}
