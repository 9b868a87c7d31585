/**
 * Seeing a program: its documentation as a static site, a live page in the browser, and timing diagrams.
 *
 * @example
 * ```ts
 * import { buildProject } from "@pcd-sdk/build";
 * import { renderDocs, saveDocs } from "@pcd-sdk/viewer";
 *
 * console.log(saveDocs(renderDocs(buildProject("school")), "school-docs"));
 * ```
 *
 * @module viewer
 */
export {
  type LivePageOptions,
  openLivePage,
  openStationPage,
  type PageOptionsBase,
  type StationPageOptions,
} from "./live/open-page.ts";
export type { ListenOptions, LivePage } from "./live/server.ts";
export { type DocsSite, type RenderDocsOptions, renderDocs } from "./site/render-docs.ts";
export { type SaveDocsOptions, saveDocs } from "./site/save-docs.ts";
export { type RenderTraceOptions, renderTrace } from "./timing/render-trace.ts";
