import type { RackSlot } from "../rack/layout.ts";

/** What stands beside each channel of a module: its label's text, after the address of a digital channel. */
export function terminalTexts({ base, module, labels = [] }: RackSlot): string[] {
  const { inputs = [], outputs = [], analogueInputs, analogueOutputs } = module ?? {};
  const numbered = (prefix: string, count = 0): string[] =>
    Array.from({ length: count }, (_, channel) => `${prefix} ${channel}`);
  const medium = (offset: number): string =>
    [inputs.includes(offset) && "I", outputs.includes(offset) && "O"].filter(Boolean).join("/");
  const digital = [...new Set([...inputs, ...outputs])]
    .sort((a, b) => a - b)
    .map((offset) => `${medium(offset)} ${base + offset}`);
  const names = [...digital, ...numbered("AI", analogueInputs?.count), ...numbered("AO", analogueOutputs?.count)];
  return Array.from({ length: Math.max(names.length, labels.length) }, (_, index) =>
    `${names[index] ?? ""} ${labels[index] ?? ""}`.trim(),
  );
}
