import { onShortcut } from "../dom.ts";
import { reasonOf, request, showMessage } from "./api.ts";
import { Freshness } from "./freshness.ts";
import { createIoList } from "./io.ts";
import { PictureView } from "./pictures.ts";
import { createStationView } from "./station.ts";
import { Trend } from "./trend.ts";
import type { View } from "./values.ts";
import { WatchTable } from "./watch.ts";

const PAUSE_MS = { virtual: 100, remote: 250 };

async function start(): Promise<void> {
  const overview = await request("overview", {});
  const pictures = new PictureView(overview.pictures);
  const trend = new Trend(overview.isVirtual);
  const views: View[] = [
    createStationView(overview),
    createIoList("inputs", overview.inputs),
    createIoList("outputs", overview.outputs),
    new WatchTable(trend),
    trend,
  ];
  const freshness = new Freshness(() => {
    for (const view of views) view.markStale?.();
  });

  async function poll(): Promise<void> {
    const askedAtMs = Date.now();
    const picture = pictures.shown;
    const keys = [...new Set(views.flatMap((view) => view.keys?.() ?? []))];
    try {
      const snapshot = await request("snapshot", { keys, picture });
      for (const view of views) view.show(snapshot);
      // The user may have turned the page meanwhile.
      if (picture === pictures.shown) pictures.show(snapshot);
      freshness.confirm(askedAtMs);
    } catch (error) {
      freshness.expire(reasonOf(error));
    }
    setTimeout(poll, overview.isVirtual ? PAUSE_MS.virtual : PAUSE_MS.remote);
  }
  await poll();
}

onShortcut("Escape", () => showMessage(""));
start().catch((error: unknown) => showMessage(reasonOf(error)));
