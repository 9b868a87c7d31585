import { isMedium, type Medium, requireRange } from "./address.ts";
import { type PcdSymbol, symbolKey } from "./symbol.ts";

/** What the templates of pages and of charts share. */
interface CopyOptions {
  readonly prefix?: string;
  readonly shared?: readonly string[];
  readonly addressStep?: Readonly<Partial<Record<Medium, number>>>;
}

type Row = Pick<PcdSymbol, "name" | "scope" | "count"> & { readonly type: string; readonly expression: string };

/** The name of a template's symbol in the copies, with its `#` still in it. */
export function nameInCopies({ name, scope }: Row, { prefix, shared = [] }: CopyOptions): string {
  const stays = name === "" || scope === "external" || shared.some((other) => symbolKey(other) === symbolKey(name));
  return !prefix || stays ? name : `${prefix}.${name}`;
}

/** The fixed address of a template's symbol, `steps` copies further on. */
export function addressInCopy(
  row: Row,
  steps: number,
  options: CopyOptions,
  refusal: (message: string) => Error,
): string {
  const { name, type, expression, count } = row;
  const [medium] = type.split(" ");
  if (steps === 0 || !isMedium(medium) || !nameInCopies(row, options).includes("#")) return expression;
  const step = options.addressStep?.[medium];
  if (step === undefined)
    throw refusal(`Each copy of ${name} would be at ${medium} ${expression}. Give addressStep.${medium}`);
  const address = Number(expression) + steps * step;
  requireRange({ type: medium, address }, count);
  return String(address);
}
