import {
  type Code,
  createDiagnostic,
  type Diagnostic,
  formatJsonPath,
  type JsonPath,
  type Locate,
} from "@pcd-sdk/core";
import { PROJECT_FILE } from "./types/project.ts";

/** A fault in a project, before it has a place in a file. */
export interface Finding {
  readonly code: Code;
  readonly path: JsonPath;
  readonly message: string;
  /** The earlier value that this one clashes with. */
  readonly other?: JsonPath;
}

/** For a project that was built in code. */
export const NOWHERE: Locate = () => ({ file: PROJECT_FILE, line: 1, column: 1 });

export function toDiagnostic({ code, path, message, other }: Finding, locate: Locate = NOWHERE): Diagnostic {
  const related = other && { related: [{ ...locate(other), message: `The other is ${formatJsonPath(other)}` }] };
  return createDiagnostic(code, message, locate(path), { path: formatJsonPath(path), ...related });
}

/** A value that must not occur twice. */
export interface Claim {
  readonly key: string;
  readonly path: JsonPath;
}

/** A finding for each claim whose key an earlier one has. */
export function findRepeats<T extends Claim>(
  claims: readonly T[],
  code: Code,
  describe: (claim: T, first: T) => string,
): Finding[] {
  const firsts = new Map<string, T>();
  return claims.flatMap((claim) => {
    const first = firsts.get(claim.key);
    if (first) return [{ code, path: claim.path, message: describe(claim, first), other: first.path }];
    firsts.set(claim.key, claim);
    return [];
  });
}
