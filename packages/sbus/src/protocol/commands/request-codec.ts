import { invalidArgument } from "@pcd-sdk/core";
import { concat, formatHex } from "../bytes.ts";
import type { CommandName, CommandRequest } from "../messages.ts";
import type { CommandTable, Form } from "./definition.ts";

type Fields = Readonly<Record<string, unknown>>;

interface Variant {
  readonly command: string;
  readonly code: number;
  readonly implied: Fields;
  readonly form: Form<Fields, Fields> | undefined;
}

/** Turns requests into bodies and back. Both directions throw a PcdError for what the table does not allow. */
export interface RequestCodec<Name extends CommandName> {
  encode(request: CommandRequest<Name>): Uint8Array;
  decode(body: Uint8Array): CommandRequest<Name>;
  /** The least length of a body that starts so, or undefined for an unknown command. */
  length(start: Uint8Array): number | undefined;
}

export function createRequestCodec<Name extends CommandName>(table: CommandTable<Name>): RequestCodec<Name> {
  const byCode = new Map<number | undefined, Variant>();
  const byName = new Map<unknown, Variant[]>();
  for (const command of Object.keys(table) as Name[]) {
    const { codes, parameters: form } = table[command];
    const variants = Object.entries(codes).map(
      ([code, implied]) => ({ command, code: +code, implied, form }) as Variant,
    );
    byName.set(command, variants);
    for (const variant of variants) byCode.set(variant.code, variant);
  }

  function length(start: Uint8Array): number | undefined {
    const variant = byCode.get(start[0]);
    return variant && 1 + (variant.form?.length(start.subarray(1), variant.implied) ?? 0);
  }

  return {
    length,
    encode(request) {
      const given = request as Fields | undefined;
      const variants = byName.get(given?.command);
      if (!given || !variants)
        throw invalidArgument(`${String(given?.command)} is not a command that can be used here`);
      const variant = variants.find(({ implied }) => matches(given, implied));
      if (!variant) throw invalidArgument(`${given.command} has no code for ${describeChoice(given, variants)}`);
      return concat([variant.code], variant.form?.encode(given, variant.implied) ?? []);
    },
    decode(body) {
      const variant = byCode.get(body[0]);
      if (!variant) throw invalidArgument(`The command ${formatHex(body.subarray(0, 1))} is not known`);
      const { command, implied, form } = variant;
      if (body.length !== length(body)) throw invalidArgument(`${command} cannot be ${body.length} bytes long`);
      return { command, ...implied, ...form?.decode(body.subarray(1), implied) } as CommandRequest<Name>;
    },
  };
}

function matches(request: Fields, implied: Fields): boolean {
  for (const name in implied) if (request[name] !== implied[name]) return false;
  return true;
}

function describeChoice(request: Fields, [variant]: readonly Variant[]): string {
  const names = Object.keys(variant?.implied ?? {});
  return names.map((name) => `${name} ${String(request[name])}`).join(" and ");
}
