import type { AnalogueChannels, CatalogEntry, Cpu, Currents, Evidence, EvidenceTopic, Module } from "./entries.ts";

/** One line of an entry's data sheet. */
export interface Fact {
  readonly name: string;
  readonly value: string;
  readonly evidence: Evidence;
}

type Row = readonly [name: string, value: string | undefined, topic?: EvidenceTopic];

/** Currents as `8 / 20`: +5 V and V+ in mA, with `unknown` where the catalogue has no figure. */
function formatCurrents({ v5, vPlus }: Currents): string {
  return `${v5 ?? "unknown"} / ${vPlus ?? "unknown"}`;
}

/** The figures of an entry as text, each with what it rests on. @internal */
export function listFacts(entry: CatalogEntry): Fact[] {
  const rows: Row[] = [["Description", entry.description], ...rowsOf(entry)];
  return rows.flatMap(([name, value, topic]) =>
    value ? [{ name, value, evidence: (topic && entry.evidence[topic]) ?? entry.evidence.general }] : [],
  );
}

function rowsOf(entry: CatalogEntry): Row[] {
  if ("draw" in entry) return moduleRows(entry);
  const slots = entry.kind === "holder" ? `${entry.slots}` : `${entry.slots}, at most ${entry.maxSlots}`;
  return [
    ["Slots", slots, "slots"],
    ["Supply, +5 V / V+ in mA", entry.supply ? formatCurrents(entry.supply) : "none", "current"],
    ...(entry.kind === "cpu" ? cpuRows(entry) : []),
  ];
}

function cpuRows({ limits, memory, ports, sockets, watchdogAddresses }: Cpu): Row[] {
  const upTo = (counts: Record<string, number>): string =>
    Object.entries(counts)
      .map(([name, count]) => `${name} 0..${count - 1}`)
      .join(", ");
  const sizes = Object.entries({ program: memory.programKb, RAM: memory.ramKb, files: memory.filesKb });
  return [
    ["Memory", sizes.flatMap(([name, kb]) => (kb ? [`${name} ${kb} KB`] : [])).join(", ") || "unknown", "memory"],
    [
      "Media",
      upTo({
        F: limits.flags,
        R: limits.registers,
        "T/C": limits.timersAndCounters,
        "X/DB": limits.textsAndDataBlocks,
      }),
      "media",
    ],
    ["Blocks", upTo({ COB: limits.cobs, PB: limits.pbs, FB: limits.fbs }), "blocks"],
    ["Charts", upTo({ SB: limits.sbs, "ST/TR": limits.steps }), "charts"],
    ["Channels", ports.map(({ channel, kind }) => `${channel} ${kind}`).join(", "), "ports"],
    ["Sockets", sockets.join(", "), "ports"],
    ["Watchdog", watchdogAddresses.map((address) => `O ${address}`).join(", ")],
  ];
}

function moduleRows(module: Module): Row[] {
  return [
    ["Draw, +5 V / V+ in mA", formatCurrents(module.draw), "current"],
    ["Input offsets", module.inputs?.join(" ")],
    ["Output offsets", module.outputs?.join(" ")],
    ["Input ranges", formatRanges(module.analogueInputs), "ranges"],
    ["Output ranges", formatRanges(module.analogueOutputs), "ranges"],
    ["Only in slots", module.onlySlots?.join(" "), "slots"],
    ["Slots covered", module.width?.toString()],
  ];
}

function formatRanges(channels: AnalogueChannels | undefined): string | undefined {
  return channels?.ranges
    .map(({ name, unit, span, raw }) => {
      if (raw) return `${name} = ${raw.join("..")}`;
      return span && unit === "°C" ? `${name} (${span.join("..")} ${unit})` : name;
    })
    .join(", ");
}
