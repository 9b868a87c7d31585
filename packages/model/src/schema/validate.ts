import { formatJsonPath, type JsonPath, PcdError } from "@pcd-sdk/core";
import type { z } from "zod";
import { type Finding, toDiagnostic } from "../finding.ts";

/** The value with its fields in the schema's order, or what is wrong with it. */
export function validate<T>(schema: z.ZodType<T>, value: unknown): { value?: T; findings: Finding[] } {
  const result = schema.safeParse(value, { reportInput: true });
  if (result.success) return { value: result.data, findings: [] };
  return { findings: result.error.issues.flatMap((issue) => findingsOf(issue, [])) };
}

/** The value with its fields in the schema's order. Throws `model/invalid-project` if it breaks the schema. */
export function requireValid<T>(schema: z.ZodType<T>, given: unknown): T {
  const { value, findings } = validate(schema, given);
  if (value !== undefined) return value;
  const more = findings.length > 1 ? ` (and ${findings.length - 1} more)` : "";
  throw new PcdError("model/invalid-project", `${findings[0]?.message}${more}`, {
    diagnostics: findings.map((finding) => toDiagnostic(finding)),
  });
}

function findingsOf(issue: z.core.$ZodIssue, parent: JsonPath): Finding[] {
  const path = [...parent, ...(issue.path as JsonPath)];
  if (issue.code === "unrecognized_keys") {
    return issue.keys.map((key, index) =>
      finding([...path, key], index === 0 ? issue.message : "There is no such field"),
    );
  }
  if (issue.code === "invalid_union" && issue.errors.length > 0) {
    // The alternative that has the value's own type says best what is wrong with it.
    const nearest = issue.errors.find(
      (issues) => !issues.some((inner) => inner.code === "invalid_type" && inner.path.length === 0),
    );
    return (nearest ?? issue.errors[0] ?? []).flatMap((inner) => findingsOf(inner, path));
  }
  return [finding(path, issue.input === undefined ? "This field is required" : issue.message)];
}

function finding(path: JsonPath, cause: string): Finding {
  return { code: "model/invalid-field", path, message: `${formatJsonPath(path) || "The project"}: ${cause}` };
}
