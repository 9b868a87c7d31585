/** Opcodes matched with the listings or sources of real programs. */
const CHECKED = {
  NOP: 0x016,
  STH: 0x018,
  STL: 0x01c,
  ORH: 0x020,
  ANH: 0x02c,
  ANL: 0x030,
  OUT: 0x034,
  COM: 0x038,
  DYN: 0x03c,
  ACC: 0x040,
  SET: 0x044,
  RES: 0x048,
  LD: 0x058,
  INC: 0x05c,
  DEC: 0x060,
  BITIR: 0x066,
  SEI: 0x068,
  INI: 0x06c,
  BITOR: 0x06e,
  BITI: 0x074,
  BITO: 0x078,
  AND: 0x084,
  OR: 0x088,
  MOV: 0x094,
  ADD: 0x098,
  SUB: 0x09c,
  CMP: 0x0a0,
  MUL: 0x0a4,
  DIV: 0x0a8,
  CPB: 0x0d0,
  CFB: 0x0d4,
  CSF: 0x0d5,
  EPB: 0x0d8,
  ECOB: 0x0e0,
  PB: 0x0e4,
  COB: 0x0ec,
  DEFTC: 0x0f4,
  DEFTB: 0x0f8,
  SYSRD: 0x101,
  LDL: 0x105,
  FCMP: 0x130,
  JR: 0x144,
  WTIME: 0x162,
  SHIL: 0x178,
  SHIR: 0x17c,
  FSUB: 0x194,
  FMUL: 0x198,
  FDIV: 0x19c,
  IFP: 0x1a4,
  FPI: 0x1a8,
  TEST: 0x1ac,
  RSI: 0x1dc,
  STI: 0x1e0,
  PUT: 0x1e4,
  GET: 0x1e8,
  COPY: 0x1ec,
  TFR: 0x1f0,
} as const;

/** Opcodes inferred from their operands and neighbours in real programs. */
const INFERRED = {
  ORL: 0x024,
  XOR: 0x028,
  DEI: 0x070,
  DIGI: 0x07c,
  EXOR: 0x090,
  FEXP: 0x0b8,
  FLN: 0x0bc,
  EFB: 0x0dc,
  EXOB: 0x0e2,
  FB: 0x0e8,
  XOB: 0x0ee,
  SYSCMP: 0x0f2,
  SYSWR: 0x0f5,
  LDH: 0x109,
  RTIME: 0x160,
  ROTL: 0x188,
  ROTR: 0x18c,
  FADD: 0x190,
  DIAG: 0x1ae,
  SASI: 0x1b0,
  SRXD: 0x1b4,
  STXD: 0x1b8,
  SRXM: 0x1c0,
  STXM: 0x1c4,
  SICL: 0x1c8,
  SOCL: 0x1ca,
  TFRI: 0x1d0,
} as const;

/** Instructions whose real opcode is unknown. The position gives ours, which programs store: only ever append. */
// biome-ignore format: a word list
const OWN = [
  "SETD", "RESD", "DIGIR", "DIGO", "DIGOR", "NOT", "SHIU", "SHID", "ROTU", "ROTD", "DSP", "SQR", "UADD", "USUB",
  "UMUL", "UDIV", "UCMP", "EXTB", "EXTW", "FSQR", "FSIN", "FCOS", "FATAN", "FABS", "EIFP", "EFPI", "EFADD", "EFSUB",
  "EFMUL", "EFDIV", "EFSQR", "EFCMP", "EFSIN", "EFCOS", "EFATAN", "EFEXP", "EFLN", "EFABS", "DIFP", "DFPI", "DFADD",
  "DFSUB", "DFMUL", "DFDIV", "DFSQR", "DFCMP", "DFSIN", "DFCOS", "DFATAN", "DFEXP", "DFLN", "DFABS", "EFPD", "DFPE",
  "CPBI", "NCOB", "SCOB", "CCOB", "RCOB", "SB", "ESB", "IST", "ST", "EST", "TR", "ETR", "CSB", "RSB", "JPD", "JPI",
  "HALT", "LOCK", "UNLOCK", "DEFVM", "DEFTR", "DEFWPR", "DEFWPH", "DEFTMP", "PID", "RDP", "RDPW", "RDPB", "RDPI",
  "RDPWI", "RDPBI", "WRP", "WRPW", "WRPB", "WRPI", "WRPWI", "WRPBI", "ALGI", "ALGO", "STHS", "OUTS", "LRXD", "LTXD",
  "LRXS", "LTXS", "SASII", "STXT", "STXMI", "SRXMI", "SCON", "SCONI",
] as const;

/** A mnemonic without the X of its indexed form. */
export type BaseMnemonic = keyof typeof CHECKED | keyof typeof INFERRED | (typeof OWN)[number];

/** The forms that do not lie at the usual distance from the plain one. `=` marks the FB parameter form. */
const IRREGULAR: Readonly<Record<string, number>> = {
  "SEI=": 0x069,
  "INI=": 0x06d,
  "DEI=": 0x071,
  "LDL=": 0x106,
  LDLX: 0x107,
  "RTIME=": 0x161,
  "RSI=": 0x1dd,
  "STI=": 0x1e1,
};

const CHECKED_X_FORMS: ReadonlySet<string> = new Set(["STHX", "OUTX", "CMPX", "LDLX", "PUTX", "GETX"]);
const REAL: Readonly<Partial<Record<BaseMnemonic, number>>> = { ...CHECKED, ...INFERRED };
const TAKEN: ReadonlySet<number> = new Set([...Object.values(REAL), ...Object.values(IRREGULAR)]);

/** Bit 31 of a word, as it appears in a 12-bit opcode. Real words never have it. */
export const OWN_OPCODE = 0x800;
const FORMS_PER_INSTRUCTION = 4;
const OWN_FORM_SHIFT = 9;

/** The opcode of one form of an instruction. The X form usually lies at +1, and the FB parameter forms at +2 and +3. */
export function opcodeOf(base: BaseMnemonic, indexed: boolean, parameter: boolean): number {
  const form = (indexed ? 1 : 0) + (parameter ? 2 : 0);
  const plain = REAL[base];
  if (plain === undefined) return OWN_OPCODE + (OWN as readonly string[]).indexOf(base) * FORMS_PER_INSTRUCTION + form;
  if (form === 0) return plain;
  const irregular = IRREGULAR[`${base}${indexed ? "X" : ""}${parameter ? "=" : ""}`];
  if (irregular !== undefined) return irregular;
  const isRegular = plain % FORMS_PER_INSTRUCTION === 0 && !TAKEN.has(plain + form);
  return isRegular ? plain + form : OWN_OPCODE | (form << OWN_FORM_SHIFT) | plain;
}

/** Whether a listing or source of a real program confirms the opcode of this mnemonic. */
export function isOpcodeChecked(mnemonic: string): boolean {
  return mnemonic in CHECKED || CHECKED_X_FORMS.has(mnemonic);
}
