import { orUndefined } from "@pcd-sdk/core/internal";
import {
  type BusLoad,
  type Catalog,
  formatBusLoad,
  powerBudget,
  type RackConfig,
  renderRack,
} from "@pcd-sdk/device-catalog";
import type { Device } from "@pcd-sdk/model";
import { type Content, markup } from "../../markup.ts";
import { figure, type SitePage, section, table } from "../layout.ts";

function describeLoad(load: BusLoad): Content {
  const unknown = load.unknown.length > 0 && markup`<div class="hint">Not known: ${load.unknown.join(", ")}</div>`;
  return [formatBusLoad(load), load.status === "overload" && markup` <strong class="error">overload</strong>`, unknown];
}

function describeRack(title: string, rack: RackConfig, catalog: Catalog | undefined): Content {
  const supplies = orUndefined(() => powerBudget(rack, { catalog })) ?? [];
  const rows = supplies.map(({ type, slots, v5, vPlus }) => [
    type,
    slots.join(", "),
    describeLoad(v5),
    describeLoad(vPlus),
  ]);
  return [
    figure(() => renderRack(rack, { catalog, title })),
    section(`Power budget of ${title}`, table(["Supply", "Slots", "+5 V", "V+"], rows)),
  ];
}

export function hardwarePage(device: Device, catalog: Catalog | undefined, file: string): SitePage {
  const remote = (device.rioStations ?? []).map((rio) => describeRack(rio.name, { ...rio, cpu: rio.type }, catalog));
  return { file, title: "Hardware", body: [describeRack(device.name, device, catalog), remote] };
}
