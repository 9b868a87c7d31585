import type { Bindings } from "../boxes/bind-all.ts";
import type { BoundBox } from "../boxes/bound-box.ts";
import { generateBox } from "../boxes/generate.ts";
import type { Temporaries } from "../il/temporaries.ts";
import { comment } from "../il/writer.ts";
import type { Unit } from "../unit.ts";
import { emitConditionally } from "./condition.ts";
import { emitBox } from "./emit-box.ts";
import { type Netlist, readNetlist } from "./netlist.ts";
import { isBox, orderAsPg5, orderTasks } from "./order.ts";
import { withPg5Reads } from "./pg5-reads.ts";
import type { PlannedPage } from "./plan.ts";
import type { PageScope } from "./scope.ts";
import { WireStore } from "./wire-store.ts";

/** Where a page's code goes. */
export type PageHost = "COB" | "XOB" | "PB" | "FB" | "step" | "transition";

/** Checks a page and writes its code. */
export function emitPage(
  planned: PlannedPage,
  host: PageHost,
  bindings: Bindings,
  temporaries: Temporaries,
  unit: Unit,
): void {
  const { page, number, place } = planned;
  unit.code.line("");
  unit.code.line(
    comment(`Page ${number}${page.name && `: ${page.name}`}${planned.isDisabled ? " (disabled)" : ""}`),
    place,
  );
  const boxes = bindings.byPage.get(planned);
  if (boxes === undefined) return;
  if (page.comment) unit.code.line(comment(page.comment), place);
  for (const bound of boxes) checkHost(bound, host, unit);
  const drawn = readNetlist(page, boxes, place, unit);
  const sorted = drawn && orderTasks(boxes, drawn, unit.report);
  if (drawn === undefined || sorted === undefined) return;
  if (host !== "FB") refuseParameters(drawn, unit);
  const tasks = page.order === "pg5" ? orderAsPg5(sorted, drawn) : sorted;
  const netlist = page.order === "pg5" ? withPg5Reads(drawn) : drawn;

  const scope: PageScope = { netlist, wires: new WireStore(number, temporaries, unit), temporaries, unit };
  emitConditionally(page, place, unit, () => {
    for (const task of tasks) {
      temporaries.clearScratch();
      if (!isBox(task)) {
        scope.wires.write(task, task.writers, task.source.place);
        continue;
      }
      const reference = bindings.references.get(task);
      const { references, optionalReference } = task.definition;
      const lacksReference = reference === undefined && references?.length && !optionalReference;
      const generated = lacksReference ? undefined : generateBox(task, reference, scope);
      if (generated !== undefined) emitBox(task, generated, scope);
    }
  });
}

function checkHost({ definition, place }: BoundBox, host: PageHost, { report }: Unit): void {
  if (definition.endsTransition && host !== "transition") {
    report.add("fupla/misplaced-fbox", place, `${definition.title} belongs in a Graftec transition`);
  } else if (definition.cyclic && host === "step") {
    const message = `${definition.title} must run in every cycle, but a step runs once`;
    report.add("fupla/misplaced-fbox", place, message, {
      advice: "Use the timers and counters of the Graftec family.",
    });
  } else if (host === "FB" && Object.keys(definition.statics).length > 0) {
    const message = `${definition.title} keeps a state, which all calls of this FB share`;
    report.add("fupla/shared-state", place, message, { advice: "Call the FB once, or use a page template." });
  }
}

function refuseParameters({ wires }: Netlist, { report }: Unit): void {
  for (const end of wires.flatMap(({ source, writers }) => [source, ...writers])) {
    if (end.kind === "connector" && end.operand.isParameter) {
      report.add("fupla/unusable-symbol", end.place, `parameter ${end.operand.text} can be used only in an FB`);
    }
  }
}
