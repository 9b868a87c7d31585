import type { RackSlot } from "../rack/layout.ts";

/** What stands beside each channel of a module: its label's text, after the address of a digital channel. */
export function terminalTexts({ base, module, labels = [] }: RackSlot): string[] {
  const { inputs = [], outputs = [], analogueInputs, analogueOutputs } = module ?? {};
  const numbered = (prefix: string, count = 0): string[] =>
    Array.from({ length: count }, (_, channel) => `${prefix} ${channel}`);
  const names = [
    ...inputs.map((offset) => `${outputs.includes(offset) ? "I/O" : "I"} ${base + offset}`),
    ...numbered("AI", analogueInputs?.count),
    ...outputs.filter((offset) => !inputs.includes(offset)).map((offset) => `O ${base + offset}`),
    ...numbered("AO", analogueOutputs?.count),
  ];
  return Array.from({ length: Math.max(names.length, labels.length) }, (_, index) =>
    `${names[index] ?? ""} ${labels[index] ?? ""}`.trim(),
  );
}
