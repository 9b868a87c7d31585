import type { Code } from "./codes/all.ts";
import type { Diagnostic } from "./diagnostic.ts";

// A process that loads the ESM and the CJS build has two classes; the brand is shared.
const BRAND = Symbol.for("pcd-sdk.error");

/** The optional parts of a {@link PcdError}. */
export interface PcdErrorOptions {
  readonly cause?: unknown;
  /** Values for programs to read, such as the station or the NAK code. */
  readonly details?: Readonly<Record<string, unknown>>;
  /** The findings, where bad input made the operation fail. */
  readonly diagnostics?: readonly Diagnostic[];
}

/** The one error type of the SDK. Branch on `code`: messages may be reworded. */
export class PcdError extends Error {
  override readonly name: string = "PcdError";
  readonly code: Code;
  readonly details: Readonly<Record<string, unknown>>;
  readonly diagnostics: readonly Diagnostic[];

  constructor(code: Code, message: string, options: PcdErrorOptions = {}) {
    super(message, options.cause === undefined ? undefined : { cause: options.cause });
    this.code = code;
    this.details = options.details ?? {};
    this.diagnostics = options.diagnostics ?? [];
    Object.defineProperty(this, BRAND, { value: true });
  }

  /** What `JSON.stringify` writes. Of a plain Error it would leave out the message and the cause. */
  toJSON(): Pick<PcdError, "name" | "code" | "message" | "details" | "diagnostics" | "cause"> {
    return { ...this, message: this.message, cause: describeCause(this.cause) };
  }
}

/** A foreign error is cut down, since its fields may be circular or hold anything. */
function describeCause(cause: unknown): unknown {
  if (isPcdError(cause) || typeof cause === "string") return cause;
  if (!(cause instanceof Error)) return undefined;
  const code: unknown = Reflect.get(cause, "code");
  return { name: cause.name, code: typeof code === "string" ? code : undefined, message: cause.message };
}

/** Whether a thrown value is an SDK error, optionally with one of the given codes. Prefer it to `instanceof`. */
export function isPcdError(error: unknown, ...codes: readonly Code[]): error is PcdError {
  if (typeof error !== "object" || error === null || !(BRAND in error)) return false;
  return codes.length === 0 || codes.includes((error as unknown as PcdError).code);
}

/**
 * Returns `value` if it is a whole number from `min` to `max`, and throws `core/invalid-argument` otherwise. @internal
 */
export function requireInteger(name: string, value: unknown, min: number, max: number): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= min && value <= max) return value;
  throw new PcdError(
    "core/invalid-argument",
    `${name} must be a whole number from ${min} to ${max}, not ${describeValue(value)}`,
  );
}

/** Throws `core/aborted` if the signal has fired. @internal */
export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new PcdError("core/aborted", "The operation was aborted", { cause: signal.reason });
}

export function describeValue(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** The result of `attempt`, or undefined where it throws a {@link PcdError}. */
export function orUndefined<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (error) {
    if (isPcdError(error)) return undefined;
    throw error;
  }
}
