/**
 * Hardware of your own, read from JSON. It is apart from the main entry, which so loads without zod.
 *
 * @example
 * ```ts
 * import { CATALOG } from "@pcd-sdk/device-catalog";
 * import { readCatalog } from "@pcd-sdk/device-catalog/schema";
 *
 * const entry = { type: "ACME.X8", kind: "digital", description: "8 inputs", system: "PCD3", draw: { v5: 30 } };
 * const { entries } = readCatalog(JSON.stringify({ formatVersion: 1, entries: [entry] }), "acme.json");
 * const catalog = [...CATALOG, ...entries];
 * ```
 *
 * @module device-catalog/schema
 */
export { catalogEntrySchema } from "./user/entry-schema.ts";
export { type ReadCatalogResult, readCatalog } from "./user/read-catalog.ts";
