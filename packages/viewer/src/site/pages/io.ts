import { formatAddress } from "@pcd-sdk/core";
import { orUndefined } from "@pcd-sdk/core/internal";
import { layOutRack, type RackSlot } from "@pcd-sdk/device-catalog";
import type { ProgramModule } from "@pcd-sdk/isa";
import type { CrossReference } from "@pcd-sdk/linker";
import { type Content, markup } from "../../markup.ts";
import { listIoPoints } from "../../program/io-points.ts";
import type { DocumentedDevice } from "../device.ts";
import { FILTER, link, type SitePage, section, table } from "../layout.ts";
import type { IndexedSymbol, SymbolUse } from "../symbol-index.ts";
import { listUses } from "./symbols.ts";

interface Terminal {
  readonly type: "I" | "O";
  readonly address: number;
  readonly name?: string;
  readonly symbol?: IndexedSymbol;
  readonly uses?: readonly SymbolUse[];
}

const ADDRESSES_PER_SLOT = 16;

function usedTerminals({ build, symbols }: DocumentedDevice, crossReference: CrossReference): Terminal[] {
  const uses = new Map(crossReference.data.map((entry) => [`${entry.type} ${entry.address}`, entry.uses]));
  return listIoPoints(crossReference, build.ok ? build.program.device?.modules : []).map((point) => ({
    ...point,
    symbol: symbols.find([point.name]),
    uses: uses.get(formatAddress(point)),
  }));
}

function declaredTerminals({ symbols }: DocumentedDevice): Terminal[] {
  return symbols.parts
    .flatMap((part) => part.symbols)
    .flatMap((symbol): Terminal[] => {
      const { type, value, name, uses } = symbol;
      const isTerminal = (type === "I" || type === "O") && /^\d+( |$)/.test(value);
      return isTerminal ? [{ type, address: Number.parseInt(value, 10), name, symbol, uses }] : [];
    });
}

function terminalsOf({ base, module }: RackSlot): Terminal[] {
  const inputs = (module?.inputs ?? []).map((offset) => ({ type: "I" as const, address: base + offset }));
  const outputs = (module?.outputs ?? []).map((offset) => ({ type: "O" as const, address: base + offset }));
  return [...inputs, ...outputs];
}

function digitalTable(device: DocumentedDevice): Content {
  const { configuration, catalog, crossReference, files } = device;
  const rack = configuration && orUndefined(() => layOutRack(configuration, { catalog }));
  const slots = rack?.units.flatMap((unit) => unit.slots) ?? [];
  const named = crossReference ? usedTerminals(device, crossReference) : declaredTerminals(device);
  const taken = new Set(named.map(({ address }) => address));
  const spare = slots.flatMap(terminalsOf).filter(({ address }) => !taken.has(address));
  const rows = [...named, ...spare]
    .sort((a, b) => a.address - b.address)
    .map(({ type, address, name, symbol, uses = [] }) => {
      const slot = slots.find(({ base }) => base <= address && address < base + ADDRESSES_PER_SLOT);
      const module = slot?.module && `${slot.module.type}, slot ${slot.slot}`;
      const comment = symbol?.comment || slot?.labels?.[address - slot.base];
      return [formatAddress({ type, address }), module, link(symbol?.href, name), comment, listUses(uses, files)];
    });
  return table(["Address", "Module", "Symbol", "Comment", "Used in"], rows);
}

function analogueRows({ slot, type, analogue, mappings }: ProgramModule, station: string): Content[][] {
  return analogue.map(({ direction, channel, range }) => {
    const mapping = mappings.find((each) => each.signal === "analogue" && each.direction === direction);
    const symbol = mapping && channel < mapping.count && `${mapping.symbol}[${channel}]`;
    return [`${station}${type}, slot ${slot}`, `${direction} ${channel}`, range, symbol];
  });
}

function analogueTable({ build }: DocumentedDevice): Content {
  const { modules = [], rioStations = [] } = (build.ok && build.program.device) || {};
  return table(
    ["Module", "Channel", "Range", "Symbol"],
    [
      ...modules.flatMap((module) => analogueRows(module, "")),
      ...rioStations.flatMap((rio) => rio.modules.flatMap((module) => analogueRows(module, `${rio.name}: `))),
    ],
  );
}

export function ioPage(device: DocumentedDevice, file: string): SitePage {
  const [digital, analogue] = [digitalTable(device), analogueTable(device)];
  const remark =
    !device.build.ok &&
    markup`<p class="hint">Without a build, only symbols that the sources put at an I or O address are listed.</p>\n`;
  const lists = digital || analogue ? [FILTER, digital, section("Analogue channels", analogue)] : markup`<p>None.</p>`;
  return { file, title: "I/O list", body: [remark, lists] };
}
