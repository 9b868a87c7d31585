import { type FBoxAdjust, type FBoxDefinition, type FBoxEvidence, fbox, type PinNotations } from "@pcd-sdk/fupla";

const INTRODUCTION = `# FBox library

Each box stands under its name in \`fbox\`, followed by the macro name that binds it in page files.
[FBoxes and the Fupla compiler](../fboxes.md) explains how pages are compiled. Times at pins are ticks of the time base,
100 ms by default. A negative time counts as 0.

| Evidence | Meaning |
|---|---|
| compared with PG5's build | It behaved as PG5's own code for the box, with both run in the virtual PCD under the same stimuli. Boxes with any other evidence could not be compared |
| documented | Name and pins are those of real files, and the PG5 manual shows what the box does. Edge cases are our reading |
| real pins | Name and pins are those of real files. The behaviour is our reading |
| inferred name | The name follows the pattern of its family, but was not seen in a file. Pins and behaviour are our reading |
| own | Name, pins and behaviour are ours. PG5 does not know the box, but builds the IL that it gives |`;

const FAMILIES: Readonly<Record<string, string>> = {
  sfupbina: "Binary",
  sfupflip: "Flip-flops",
  sfupcoun: "Counters",
  sfuptime: "Time",
  sfupblin: "Blinkers",
  sfupinte: "Integer",
  sfupfloa: "Floating point",
  sfupconv: "Converters",
  sfupmove: "Move fields",
  sfupindi: "Indirect",
  sfupkopl: "Ladder",
  sfupuser: "Block calls",
  sfupgraf: "Graftec",
  sfupspec: "Special",
  sfupsyst: "System",
  sfupanlg: "Analogue modules",
  sfupcomm: "Communication",
  "Communication Email": "Mail",
  "IP Protocols": "Name look-up",
  sModMaster: "Modbus client",
  sModSlave: "Modbus server",
  heavinit: "HEAVAC initialisation",
  heavac: "HEAVAC general",
  heavtest: "HEAVAC test",
  heavclk: "HEAVAC clocks",
  heavfilt: "HEAVAC filters",
  heavregu: "HEAVAC controllers",
  heavenrg: "HEAVAC energy",
  heavanlg: "HEAVAC analogue modules",
  "DDC Initialisierung": "DDC Suite initialisation",
  DDC25_FAM_INIT: "DDC Suite 2.5 initialisation",
  "DDC Sollwerte": "DDC Suite setpoints",
  DDC25_FAM_SETPT: "DDC Suite 2.5 setpoints",
  "DDC Analogwerte": "DDC Suite analogue values",
  DDC25_FAM_ANALOG: "DDC Suite 2.5 analogue values",
  "DDC Stoerungen": "DDC Suite alarms",
  DDC25_FAM_ALARM: "DDC Suite 2.5 alarms",
  Alarming: "Alarm lists",
};

const EVIDENCE: Readonly<Record<FBoxEvidence, string>> = {
  compared: "compared with PG5's build",
  documented: "documented",
  interface: "real pins",
  inferred: "inferred name",
  own: "own",
};

const TYPES: Readonly<Record<string, string>> = { B: "binary", I: "integer", F: "float" };

export function render(): string {
  const sections = new Map<string, string[]>();
  for (const [name, box] of Object.entries<FBoxDefinition>(fbox)) {
    sections.set(box.family, [...(sections.get(box.family) ?? []), renderBox(name, box)]);
  }
  const families = Array.from(sections, ([family, boxes]) => [`## ${FAMILIES[family] ?? family}`, ...boxes]);
  return `${[INTRODUCTION, ...families.flat()].join("\n\n")}\n`;
}

function renderBox(name: string, box: FBoxDefinition): string {
  const fields = Object.entries(box.constants).map(([key, { accepts }]) => `\`${key}\` ${accepts.join("/")}`);
  const remarks = [
    EVIDENCE[box.evidence],
    box.cyclic && "not for Graftec steps",
    box.guessed && "**a guess**",
    box.simulationOnly && "**simulation only**",
  ];
  const facts = [
    ["Inputs", renderPins(box.inputs, box)],
    ["Outputs", renderPins(box.outputs, box)],
    ["Fields", fields.join(", ")],
    ["Refers to", box.references?.map(code).join(", ")],
    ["Also binds", box.aliases?.map(code).join(", ")],
    ["Evidence", remarks.filter(Boolean).join("; ")],
  ];
  const rows = Object.entries(box.adjust).map(([key, parameter]) => renderParameter(key, parameter));
  return [
    `### ${box.title}: \`${name}\`, \`${box.macro}\``,
    box.behaviour,
    facts.flatMap(([label, text]) => (text ? `- ${label}: ${text}` : [])).join("\n"),
    ...(rows.length > 0
      ? [["| Adjust | In files | Default | Range | Meaning |", "|---|---|--:|---|---|", ...rows].join("\n")]
      : []),
  ].join("\n\n");
}

function code(text: string): string {
  return `\`${text}\``;
}

function renderPins(pins: PinNotations, { stretch }: FBoxDefinition): string {
  const rendered = Object.entries(pins).map(([key, notation]) => {
    const count = /_N[ES]?.$/.test(notation) ? ` (${stretch?.min} to ${stretch?.max})` : "";
    return `${code(key)} ${TYPES[notation.slice(-1)]}${count}`;
  });
  return rendered.join(", ");
}

function renderParameter(key: string, parameter: FBoxAdjust): string {
  const { name, index, min, max, choices, established, assumed, summary } = parameter;
  const notes = [
    summary,
    established && `Only ${established.join(", ")} is established`,
    assumed && "Our reading",
    index !== undefined && "Can be changed online",
  ];
  const span = min === undefined && max === undefined ? "any" : `${min ?? "any"} to ${max ?? "any"}`;
  const range = choices?.join(", ") ?? span;
  const inFiles = code(index === undefined ? name : `${name} ${index}`);
  return `| ${code(key)} | ${inFiles} | ${parameter.default} | ${range} | ${notes.filter(Boolean).join(". ")} |`;
}
