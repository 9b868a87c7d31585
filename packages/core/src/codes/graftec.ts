import type { CodeTable } from "./code-table.ts";

export const GRAFTEC_CODES = {
  "graftec/invalid-file": { kind: "error", summary: "A chart file does not have the form of its format." },
  "graftec/newer-format": { kind: "error", summary: "The chart file was saved by a later release. Update the SDK." },
  "graftec/invalid-chart": { kind: "failure", summary: "The chart builder was called in a way that its types forbid." },
  "graftec/invalid-name": {
    kind: "error",
    summary: "The name of a chart, step or transition cannot be part of a symbol.",
  },
  "graftec/duplicate-name": { kind: "error", summary: "Two charts, elements or pages have the same name." },
  "graftec/unknown-element": { kind: "error", summary: "A link leads to an element that the chart does not have." },
  "graftec/unknown-page": { kind: "error", summary: "A page does not exist, or lies inside itself." },
  "graftec/one-sided-link": { kind: "error", summary: "In an `.sfc`, a link is listed at only one of its ends." },
  "graftec/alternation": { kind: "error", summary: "A step follows a step, or a transition follows a transition." },
  "graftec/no-initial-step": { kind: "error", summary: "The chart has no initial step." },
  "graftec/open-transition": { kind: "error", summary: "A transition leads to no step." },
  "graftec/too-many-branches": { kind: "error", summary: "More branches can be active at once than a PCD allows." },
  "graftec/symbol-conflict": { kind: "error", summary: "Two bodies of a file define one symbol in different ways." },
  "graftec/unreachable": { kind: "warning", summary: "No path leads from an initial step to this element." },
  "graftec/dead-end": { kind: "warning", summary: "No transition follows a step, so only RSB leaves it." },
  "graftec/unpaired-branches": {
    kind: "warning",
    summary: "Simultaneous branches end like alternative ones or the reverse, or a jump leaves a simultaneous branch.",
  },
  "graftec/deadlock": { kind: "warning", summary: "The chart can reach steps that wait for each other for ever." },
  "graftec/double-activation": { kind: "warning", summary: "A step can be activated while it is still active." },
  "graftec/analysis-incomplete": {
    kind: "warning",
    summary: "The search for deadlocks stopped at its limit, so one may remain.",
  },
} as const satisfies CodeTable<"graftec">;
