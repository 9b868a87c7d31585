import type { ProjectBuild } from "@pcd-sdk/build";
import { checkOptions, type Encoding, type ProgressOptions, throwIfAborted } from "@pcd-sdk/core";
import { requireArgument } from "../arguments.ts";
import { SITE_SCRIPT, SITE_STYLES } from "../browser-assets.js";
import { markup } from "../markup.ts";
import { type DocumentedDevice, documentDevice } from "./device.ts";
import type { DocumentedFile } from "./files.ts";
import { FileNames, framePage, HOME, link, SCRIPT_FILE, type SitePage, STYLES_FILE, table } from "./layout.ts";
import { blocksPage } from "./pages/blocks.ts";
import { fuplaPages } from "./pages/fupla.ts";
import { graftecPage } from "./pages/graftec.ts";
import { hardwarePage } from "./pages/hardware.ts";
import { ilPages } from "./pages/il.ts";
import { ioPage } from "./pages/io.ts";
import { memoryPage } from "./pages/memory.ts";
import { overviewPage } from "./pages/overview.ts";
import { crossReferencePages, symbolsPage } from "./pages/symbols.ts";

/** The files of a site by their names, all in one folder. It starts at `index.html`. */
export type DocsSite = Readonly<Record<string, string>>;

/** Options of {@link renderDocs}. */
export interface RenderDocsOptions extends ProgressOptions {
  /** The code page that the build was given. */
  readonly encoding?: Encoding;
}

function sourcePages(device: DocumentedDevice, file: DocumentedFile): SitePage[] {
  const { source } = file;
  if (source.kind === "fupla") return fuplaPages(device, file, source);
  return source.kind === "graftec" ? [graftecPage(device, file, source)] : ilPages(device, file);
}

/** The sections of the menu after the overview, each with its pages. */
function reportPages(device: DocumentedDevice): SitePage[][] {
  const { build, crossReference, configuration, catalog, nameFile } = device;
  const isBuilt = build.ok && crossReference !== undefined;
  return [
    [symbolsPage(device, nameFile("symbols"))],
    crossReferencePages(device),
    isBuilt ? [blocksPage(device, crossReference, nameFile("blocks"))] : [],
    [ioPage(device, nameFile("io"))],
    isBuilt ? [memoryPage(device, build, crossReference, nameFile("memory"))] : [],
    configuration ? [hardwarePage(configuration, catalog, nameFile("hardware"))] : [],
  ];
}

function renderDevice(device: DocumentedDevice, overview: SitePage): [file: string, html: string][] {
  const reports = reportPages(device);
  const menu = [
    ...(overview.file === HOME ? [] : [{ href: HOME, label: "Project" }]),
    { href: overview.file, label: "Overview" },
    ...reports.flatMap(([first]) => (first ? [{ href: first.file, label: first.title }] : [])),
  ];
  const pages = [overview, ...reports.flat(), ...device.files.all.flatMap((file) => sourcePages(device, file))];
  return pages.map((page) => [page.file, framePage({ name: device.build.name, menu }, page)]);
}

function renderProject({ project, devices }: ProjectBuild, overviews: readonly string[]): string {
  const { name = "Project", description } = project ?? {};
  const rows = devices.map((device, index) => {
    const { cpu, station } = project?.devices.find((each) => each.name === device.name) ?? {};
    return [link(overviews[index], device.name), cpu, station, device.ok ? "Builds" : "Does not build"];
  });
  const body = [description && markup`<p>${description}</p>\n`, table(["Device", "CPU", "Station", "Program"], rows)];
  return framePage({ name, menu: [] }, { file: HOME, title: name, body });
}

/**
 * Makes the documentation of what `buildProject` returned, as a site that needs no server. A device that has not built
 * gets its pages and symbols, and the reasons. The same build gives the same files.
 */
export function renderDocs(build: ProjectBuild, options: RenderDocsOptions = {}): DocsSite {
  requireArgument(Array.isArray(build?.devices), "renderDocs takes what buildProject returns");
  requireArgument(build.devices.length > 0, "The project did not open, so there is nothing to document");
  checkOptions(options, { encoding: "string or number", onProgress: "function", signal: "object" });
  const { encoding, onProgress, signal } = options;
  const names = new FileNames();
  const total = build.devices.length;
  const overviews = build.devices.map(({ name }) => (total === 1 ? HOME : names.take(name)));
  const pages = build.devices.flatMap((deviceBuild, done) => {
    throwIfAborted(signal);
    onProgress?.({ phase: "document", done, total, item: deviceBuild.name });
    const prefix = total === 1 ? "" : deviceBuild.name;
    const device = documentDevice(build, deviceBuild, (...parts) => names.take(prefix, ...parts), encoding);
    const description = total === 1 ? build.project?.description : undefined;
    return renderDevice(device, overviewPage(device, overviews[done] ?? HOME, description));
  });
  return {
    ...(total > 1 && { [HOME]: renderProject(build, overviews) }),
    ...Object.fromEntries(pages),
    [STYLES_FILE]: SITE_STYLES,
    [SCRIPT_FILE]: SITE_SCRIPT,
  };
}
