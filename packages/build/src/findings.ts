import { createDiagnostic, type Diagnostic, isPcdError, type Position } from "@pcd-sdk/core";

export function wholeFile(file: string): Position {
  return { file, line: 1, column: 1 };
}

/** Runs an action on the user's files. If it fails, the failure joins `diagnostics`, at that place. */
export function attempt<Result>(at: Position, diagnostics: Diagnostic[], action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (!isPcdError(error) || error.code === "core/aborted" || error.code === "core/invalid-argument") throw error;
    diagnostics.push({ ...createDiagnostic(error.code, error.message, at), severity: "error" });
    return undefined;
  }
}

/** A file that several devices share would have each of its findings several times. */
export function withoutRepeats(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const keyOf = ({ code, file, line, column, message, origin, related }: Diagnostic): string =>
    JSON.stringify([code, file, line, column, message, origin, related]);
  return [...new Map(diagnostics.map((diagnostic) => [keyOf(diagnostic), diagnostic])).values()];
}
