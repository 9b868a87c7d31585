import { assemble, findInclude } from "@pcd-sdk/il-assembler";
import { decodeInstruction } from "@pcd-sdk/isa";

/** Lines in a test are separated by " / ", to keep short programs on one line. */
export const lines = (text) => text.replaceAll(" / ", "\n");

/** Assembles `main.src`, with `files` to include. */
export function run(source, { files = {}, ...options } = {}) {
  const readInclude = (path, from) => {
    const fileName = findInclude(Object.keys(files), path, from);
    return fileName === undefined ? undefined : { fileName, content: lines(files[fileName]) };
  };
  return assemble(lines(source), "main.src", { readInclude, ...options });
}

export function moduleOf(source, options?) {
  const result = run(source, options);
  if (!result.ok) throw new Error(result.diagnostics.map(({ line, message }) => `${line}: ${message}`).join("\n"));
  return result.module;
}

/** Each diagnostic as `code line:column`, with the file if it is not the main one. */
export function problemsOf(source, options?) {
  return run(source, options).diagnostics.map(
    ({ code, file, line, column }) => `${code} ${file === "main.src" ? "" : `${file}:`}${line}:${column}`,
  );
}

/** The code, decoded again: `JR L 3`, `ADD R 1, K 2, R 3`. */
export function codeOf(source, options?) {
  const { words } = moduleOf(source, options).code;
  const instructions = [];
  for (let line = 0; line < words.length; ) {
    const { info, condition, operands, length } = decodeInstruction(words, line);
    const texts = operands.map(({ type, value }) => `${{ number: "", parameter: "=" }[type] ?? `${type} `}${value}`);
    instructions.push([info.mnemonic, condition, texts.join(", ")].filter(Boolean).join(" "));
    line += length;
  }
  return instructions;
}

/** The value that LD gets from an expression. */
export function evaluated(expression, declarations = "", options?) {
  const { words } = moduleOf(`${declarations} / PB 0 / LD R 0 / ${expression} / EPB`, options).code;
  return decodeInstruction(words, 1).operands[1].value;
}

export const symbolOf = (source, name, options?) => moduleOf(source, options).symbols.find((s) => s.name === name);
