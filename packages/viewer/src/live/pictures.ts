import type { BuiltDevice } from "@pcd-sdk/build";
import type { Encoding } from "@pcd-sdk/core";
import { renderFuplaPage } from "@pcd-sdk/fupla";
import { renderChart } from "@pcd-sdk/graftec";
import type { CrossReference } from "@pcd-sdk/linker";
import { listPages, openSource, pageTitle, type SourceOf } from "../program/sources.ts";
import type { Picture, PictureEntry } from "./protocol.ts";
import { type BuiltPages, findContested, findPageTags, type PageTags } from "./wires.ts";

/** A page or chart. It is drawn only when somebody looks at it. */
export interface LivePicture {
  readonly entry: PictureEntry;
  readonly chart?: string;
  draw(): Picture;
  tags(): PageTags;
}

export const NO_TAGS: PageTags = { wires: new Map(), connectors: new Map() };
const STYLE = /<style>([^<]*)<\/style>/;

function toPicture(svg: string, remark: string): Picture {
  return { svg: svg.replace(STYLE, ""), css: STYLE.exec(svg)?.[1] ?? "", remark };
}

function pagePictures(built: BuiltPages): LivePicture[] {
  const { document, probes } = built;
  return listPages(document).map((place) => {
    let known: PageTags | undefined;
    const tags = (): PageTags => {
      known ??= findPageTags(built, place);
      return known;
    };
    const draw = (): Picture => {
      const isComplete = probes.every(({ page, wire }) => page !== place.number || tags().wires.has(wire));
      const remark = isComplete ? "" : "A wire that is faint or has no number has no certain value.";
      return toPicture(renderFuplaPage(document, place.page, { values: {}, heading: false }), remark);
    };
    return { entry: { title: pageTitle(place), file: document.fileName, page: place.number }, draw, tags };
  });
}

function chartPictures({ fileName, document }: SourceOf<"graftec">, isVirtual: boolean): LivePicture[] {
  const remark = isVirtual ? "" : "S-Bus does not tell which steps are active.";
  return document.charts.map((chart) => ({
    entry: { title: chart.name, file: fileName },
    chart: chart.name,
    draw: () => toPicture(renderChart(chart), remark),
    tags: () => NO_TAGS,
  }));
}

export function listPictures(
  { sources, files, program }: BuiltDevice,
  crossReference: CrossReference,
  { isVirtual, encoding }: { readonly isVirtual: boolean; readonly encoding?: Encoding },
): LivePicture[] {
  const contested = findContested(crossReference);
  return sources.flatMap((file) => {
    const source = openSource(file, encoding);
    if (source.kind === "graftec") return chartPictures(source, isVirtual);
    if (source.kind !== "fupla") return [];
    const probes = files.find(({ fileName }) => fileName === source.fileName)?.probes ?? [];
    return pagePictures({ document: source.document, probes, program, contested });
  });
}
