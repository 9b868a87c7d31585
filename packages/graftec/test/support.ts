import { buildSources } from "@pcd-sdk/build";
import { writeGraftec } from "@pcd-sdk/graftec";
import { VirtualPcd } from "@pcd-sdk/vm";
import fc from "fast-check";
import { expect } from "vitest";

/** A file with one chart from `{ name: "next next" }`. A name with a leading t is a transition; `*` marks an initial step. */
export function graph(links: Record<string, string>, more = {}) {
  const elements = Object.entries(links).map(([key, next]) => ({
    kind: key.startsWith("t") ? "transition" : "step",
    name: key.replace("*", ""),
    initial: key.endsWith("*"),
    next: next.split(" ").filter(Boolean),
  }));
  return { fileName: "a.chart.json", symbols: [], charts: [{ name: "Main", pages: [], elements, ...more }] };
}

export function start(document, others = {}) {
  const result = buildSources({ [document.fileName]: writeGraftec(document), ...others });
  expect(result.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return new VirtualPcd(result.program);
}

/** A well-formed stretch from a step to a step, as a tree. */
export const stretch = fc.letrec((tie) => {
  const some = fc.array(tie("stretch"), { minLength: 2, maxLength: 3 });
  return {
    stretch: fc.oneof(
      { maxDepth: 3, withCrossShrink: true },
      fc.constant({ kind: "step" }),
      fc.record({ kind: fc.constantFrom("sequence", "alternative", "simultaneous", "repeat"), parts: some }),
    ),
  };
}).stretch;

/** Draws a stretch as a loop. Step n is `S<n>` and transition n is `T<n>`. */
export function drawLoop(chart, tree, { stepBody, transitionBody } = {}) {
  let steps = 1;
  let transitions = 0;
  const step = (from) => from.step(`S${steps}`, stepBody?.(steps), void steps++);
  const transition = (from) => from.transition(`T${transitions}`, transitionBody?.(transitions), void transitions++);
  const draw = (from, { kind, parts }) => {
    const first = `S${steps}`;
    const head = step(from);
    if (kind === "step") return head;
    if (kind === "alternative")
      return step(head.alternative(...parts.map((part) => (at) => transition(draw(transition(at), part)))));
    if (kind === "simultaneous")
      return step(transition(transition(head).simultaneous(...parts.map((part) => (at) => draw(at, part)))));
    const last = parts.reduce((at, part) => draw(transition(at), part), head);
    if (kind === "repeat") transition(last).goTo(first);
    return last;
  };
  transition(draw(transition(chart.initialStep("S0", stepBody?.(0))), tree)).goTo("S0");
}
