import * as z from "zod";

export const FORMAT_VERSION = 1;

const lines = z.array(z.string().regex(/^[^\r\n]*$/, "Give each line as a string of its own"));
const number = z.union([z.int().min(0), z.string()]).optional();

const symbol = z.strictObject({
  name: z.string().min(1),
  type: z.string().default(""),
  expression: z.union([z.string(), z.int().transform(String)]).default(""),
  count: z.int().min(1).optional(),
  initialValue: z.string().optional(),
  size: z.int().min(0).optional(),
  contents: lines.optional(),
  scope: z.enum(["public", "local", "external"]).default("public"),
  comment: z.string().default(""),
});

const element = z
  .strictObject({
    kind: z.enum(["step", "transition"]),
    name: z.string(),
    initial: z.boolean().optional(),
    number,
    comment: z.string().optional(),
    page: z.string().optional(),
    next: z.array(z.string()).default([]),
    il: lines.optional(),
    fupla: lines.optional(),
  })
  .refine(({ il, fupla }) => !(il && fupla), { message: "An element has il or fupla, not both", path: ["fupla"] })
  .refine(({ kind, initial }) => kind === "step" || !initial, {
    message: "Only a step can be initial",
    path: ["initial"],
  });

const chart = z.strictObject({
  name: z.string(),
  number,
  scope: z.enum(["public", "local"]).optional(),
  comment: z.string().optional(),
  pages: z
    .array(z.strictObject({ name: z.string(), parent: z.string().optional(), comment: z.string().optional() }))
    .default([]),
  elements: z.array(element),
});

export const fileSchema = z.strictObject({
  formatVersion: z.literal(FORMAT_VERSION),
  symbols: z.array(symbol).default([]),
  preamble: lines.optional(),
  charts: z.array(chart),
});

export type StoredElement = z.output<typeof element>;
