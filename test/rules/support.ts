import { buildSources } from "@pcd-sdk/build";
import { renderDiagnostics } from "@pcd-sdk/core";
import type { Program } from "@pcd-sdk/isa";

/** IL in which ` / ` starts a new line. */
export const source = (text: string) => ({ "main.src": text.replaceAll(" / ", "\n") });

export function build(text: string): Program {
  const result = buildSources(source(text));
  if (!result.ok) throw new Error(renderDiagnostics(result.diagnostics));
  return result.program;
}

export const cob = (code: string) => `COB 0 / 0 / ${code} / ECOB`;

export const errorsOf = (text: string) =>
  buildSources(source(text))
    .diagnostics.filter(({ severity }) => severity === "error")
    .map(({ code, line }) => `${code} ${line}`);
