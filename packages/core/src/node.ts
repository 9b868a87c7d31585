/**
 * The part of `@pcd-sdk/core` that touches the machine.
 *
 * @example
 * ```ts
 * import { nodeFileSystem } from "@pcd-sdk/core/node";
 *
 * nodeFileSystem.writeFile("out/note.txt", "replaced atomically");
 * ```
 *
 * @module core/node
 */
export { nodeFileSystem } from "./node-file-system.ts";
