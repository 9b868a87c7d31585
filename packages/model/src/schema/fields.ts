import { suggest } from "@pcd-sdk/core";
import * as z from "zod";

/** One schema for each field of `T`, so that the compiler keeps schema and type alike. */
type Shape<T> = { readonly [Key in keyof Required<T>]: z.ZodType<T[Key]> };

/** An object with exactly the fields of `T`. They are saved in this order. */
export function object<T>(shape: Shape<T>): z.ZodType<T> & z.core.$ZodTypeDiscriminable {
  const error = (issue: z.core.$ZodRawIssue): string | undefined => {
    if (issue.code !== "unrecognized_keys") return undefined;
    const near = suggest(issue.keys[0] ?? "", Object.keys(shape));
    return `There is no such field${near ? `. Did you mean "${near}"?` : `; there are ${Object.keys(shape).join(", ")}`}`;
  };
  return z.strictObject(shape as z.ZodRawShape, { error }) as z.ZodType as z.ZodType<T> & z.core.$ZodTypeDiscriminable;
}

export function whole(min: number, max: number): z.ZodInt {
  const error = `Must be a whole number from ${min} to ${max}`;
  return z.int({ error }).min(min).max(max);
}

export function list<T>(item: z.ZodType<T>, most: number): z.ZodOptional<z.ZodArray<z.ZodType<T>>> {
  return z.array(item).max(most).optional();
}

export const MOST_DEVICES = 1000;
export const MOST_FILES = 10_000;

export const flag: z.ZodOptional<z.ZodBoolean> = z.boolean().optional();
export const note: z.ZodOptional<z.ZodString> = z.string().optional();
export const word: z.ZodString = z.string().min(1, "Must not be empty");
export const filePath: z.ZodString = z
  .string()
  .regex(/^[^\p{Cc}*?"<>|]+$/u, 'Must be a path without control characters or * ? " < > |');
export const fileName: z.ZodString = z
  .string()
  .max(120)
  .regex(
    /^(?![ .])[^\p{Cc}\\/:*?"<>|]*[^\p{Cc}\\/:*?"<>|. ]$/u,
    'Must do as a file name: no \\ / : * ? " < > |, and no dot or space at either end',
  );
export const station: z.ZodInt = whole(0, 254);
export const milliseconds: z.ZodOptional<z.ZodInt> = whole(0, 600_000).optional();
