import { BUILD_CODES } from "./build.ts";
import { CATALOG_CODES } from "./catalog.ts";
import { CLI_CODES } from "./cli.ts";
import type { CodeInfo } from "./code-table.ts";
import { CORE_CODES } from "./core.ts";
import { FUPLA_CODES } from "./fupla.ts";
import { FUPLA_COMPILER_CODES } from "./fupla-compiler.ts";
import { GRAFTEC_CODES } from "./graftec.ts";
import { IL_CODES } from "./il.ts";
import { ISA_CODES } from "./isa.ts";
import { LINK_CODES } from "./link.ts";
import { MODEL_CODES } from "./model.ts";
import { NET_CODES } from "./net.ts";
import { ONLINE_CODES } from "./online.ts";
import { SBUS_CODES } from "./sbus.ts";
import { SYMBOLS_CODES } from "./symbols.ts";
import { VIEWER_CODES } from "./viewer.ts";
import { VM_CODES } from "./vm.ts";

const TABLE = {
  ...CORE_CODES,
  ...ISA_CODES,
  ...SYMBOLS_CODES,
  ...IL_CODES,
  ...LINK_CODES,
  ...VM_CODES,
  ...NET_CODES,
  ...SBUS_CODES,
  ...CATALOG_CODES,
  ...MODEL_CODES,
  ...BUILD_CODES,
  ...FUPLA_CODES,
  ...FUPLA_COMPILER_CODES,
  ...GRAFTEC_CODES,
  ...ONLINE_CODES,
  ...VIEWER_CODES,
  ...CLI_CODES,
};

/** A stable identifier of a diagnostic or an error. Later releases add codes and never reuse one. */
export type Code = keyof typeof TABLE;

/** Every diagnostic and error code of the SDK. */
export const CODES: Readonly<Record<Code, CodeInfo>> = TABLE;
