import type { GeneratedLine } from "@pcd-sdk/core";
import { checkSymbolName } from "@pcd-sdk/symbols";
import type { FuplaCondition } from "../../model/page.ts";
import { parseValue } from "../symbols/check.ts";
import type { Unit } from "../unit.ts";

const EQUALS = 1;

interface Conditional {
  readonly condition?: FuplaCondition;
  readonly line?: number;
}

/** Runs `emit` between `$IF` and `$ENDIF` if the page or block has a condition. */
export function emitConditionally(element: Conditional, place: GeneratedLine, unit: Unit, emit: () => void): void {
  const test = element.condition && readCondition(element.condition, place, unit);
  if (test !== undefined && element.line !== undefined) {
    const message = `how PG5 numbers its conditions is not established; this one is read as ${test}`;
    unit.report.add("fupla/condition-not-established", place, message);
  }
  if (test !== undefined) unit.code.line(`$IF ${test}`, place);
  emit();
  if (test !== undefined) unit.code.line("$ENDIF", place);
}

function readCondition(condition: FuplaCondition, place: GeneratedLine, unit: Unit): string | undefined {
  const written = condition.symbol.trim();
  const name = (/^\d+$/.test(written) && unit.symbols.byId(Number(written))?.name) || written;
  const value = condition.value.trim();
  const fault =
    (condition.function !== EQUALS && `the meaning of its function ${condition.function} is not established`) ||
    checkSymbolName(name) ||
    (parseValue(value) === undefined && `${JSON.stringify(value)} is not a value`);
  if (!fault) return `${name} = (${value})`;
  unit.report.add("fupla/invalid-condition", place, `the condition cannot be compiled: ${fault}`);
  return undefined;
}
