import {
  type AccuRule,
  INSTRUCTIONS,
  type InstructionGroup,
  type InstructionInfo,
  type OperandInfo,
} from "@pcd-sdk/isa";

const INTRODUCTION = `# Instructions

In IL the first operand follows the mnemonic, and each further one has a line of its own.

| Column | Meaning |
|---|---|
| Mnemonic | \`[X]\`: there is also an indexed form, which adds the index register to the operands marked \`*\` |
| Operands | \`cc\` is an optional condition code: H, L, P, N, Z or E. \`=\` marks an operand that may be an FB parameter. A text is written \`X n\` |
| ACCU | What the instruction does with the ACCU |
| Flags | The status flags that it changes: Zero, Positive, Negative, Error |
| Opcode | Bits 31..20 of the first word. *checked*: matched with the listing or source of a program that PG5 built. *inferred*: from its operands and neighbours in such programs. *own*: the real one is unknown, and ours has bit 31 set |
| Basis | *documented*: Saia's published manuals give the behaviour, though not always every operand type. *our reading*: they do not. No instruction was compared with a real PCD |`;

const TITLES: Readonly<Record<InstructionGroup, string>> = {
  bit: "Bits",
  word: "Words",
  index: "Index register",
  integer: "Integer arithmetic",
  float: "Floating point, FFP",
  ieee: "Floating point, IEEE single",
  double: "Floating point, IEEE double",
  block: "Blocks and calls",
  graftec: "Graftec",
  control: "Control",
  definition: "Definitions",
  special: "Special",
  communication: "Communication",
};

const ACCU: Readonly<Record<AccuRule, string>> = {
  none: "",
  reads: "reads",
  writes: "sets",
  modifies: "reads, sets",
  conditional: "runs if high",
  "conditional-on-tc": "on T or C: runs if high",
};

function describeOperand({ name, kind, types, aliases, min, max, indexed, parameter }: OperandInfo): string {
  const range = kind === "value32" ? "32 bits" : `${min}..${max}`;
  const isBare = types.length === 1 && aliases.includes("number");
  const choices = types.map((type) => (type === "number" ? range : type.replace("TEXT", "X"))).join(", ");
  const marks = `${indexed ? " \\*" : ""}${parameter ? " =" : ""}`;
  return `${name}: ${isBare ? "number" : choices}${kind === "indirect" ? " (indirect)" : ""}${marks}`;
}

function describeOperands({ condition, operands, rest }: InstructionInfo): string {
  const lines = [...operands.map(describeOperand), ...(rest ? [`any number of ${describeOperand(rest)}`] : [])];
  return `${{ none: "", optional: "cc ", required: "H, L, C, P, N, Z, E" }[condition]}${lines.join("<br>")}`.trim();
}

function renderRow(info: InstructionInfo): string {
  const mnemonic = `\`${info.mnemonic}${info.operands.some(({ indexed }) => indexed) ? "[X]" : ""}\``;
  const opcode = `\`${info.opcode.toString(16).toUpperCase().padStart(3, "0")}\` ${info.opcodeEvidence}`;
  return `| ${[mnemonic, describeOperands(info), info.summary, ACCU[info.accu], info.flags, opcode, info.evidence].join(" | ")} |`;
}

export function render(): string {
  const sections = Object.entries(TITLES).map(([group, title]) =>
    [
      `## ${title}`,
      "",
      "| Mnemonic | Operands | Effect | ACCU | Flags | Opcode | Basis |",
      "|---|---|---|---|---|---|---|",
      ...INSTRUCTIONS.filter((info) => info.group === group && !info.indexed).map(renderRow),
    ].join("\n"),
  );
  return `${[INTRODUCTION, ...sections].join("\n\n")}\n`;
}
