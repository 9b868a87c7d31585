import type { FuplaPoint } from "../../model/page.ts";
import type { BoundBox } from "../boxes/bound-box.ts";
import { atPin, type Report } from "../report.ts";
import type { Netlist, Wire } from "./netlist.ts";

/** What runs on a page: a box, or a wire from one connector to others. */
export type Task = BoundBox | Wire;

const MAX_BOXES_NAMED = 10;

export function isBox(task: Task): task is BoundBox {
  return "box" in task;
}

/**
 * The order of a page built in code: from top to bottom, then from left to right, except that the boxes which feed a box and
 * have not run yet run just before it, by the same rule. Absent if the page has a loop.
 */
export function orderTasks(boxes: readonly BoundBox[], netlist: Netlist, report: Report): Task[] | undefined {
  const copies = netlist.wires.filter(({ source, writers }) => source.kind === "connector" && writers.length > 0);
  const order = new Set<Task>();
  for (const root of [...boxes, ...copies].sort(byPosition)) {
    // An explicit stack, because a generated page can chain more boxes than calls can nest.
    const path = [{ task: root, waitsFor: feeders(root, netlist) }];
    const onPath = new Set<Task>([root]);
    for (let top = path.at(-1); top !== undefined; top = path.at(-1)) {
      const next = top.waitsFor.pop();
      if (next === undefined) {
        order.add(top.task);
        onPath.delete(top.task);
        path.pop();
      } else if (onPath.has(next)) {
        const tasks = path.map(({ task }) => task);
        reportLoop(tasks.slice(tasks.indexOf(next)).filter(isBox), netlist, report);
        return undefined;
      } else if (!order.has(next)) {
        path.push({ task: next, waitsFor: feeders(next, netlist) });
        onPath.add(next);
      }
    }
  }
  return [...order];
}

/** PG5's order, for tasks without a loop: of those whose feeders have all run, the topmost, and of these the leftmost. */
export function orderAsPg5(tasks: readonly Task[], netlist: Netlist): Task[] {
  const nodes = new Map(
    tasks.toSorted(byPosition).map((task, rank) => [task, { task, rank, waits: 0, feeds: [] as Task[] }]),
  );
  for (const node of nodes.values()) {
    for (const feeder of feeders(node.task, netlist)) {
      nodes.get(feeder)?.feeds.push(node.task);
      node.waits += 1;
    }
  }
  // The next to run is at the end.
  const ready = [...nodes.values()].filter(({ waits }) => waits === 0).reverse();
  const order: Task[] = [];
  for (let next = ready.pop(); next !== undefined; next = ready.pop()) {
    order.push(next.task);
    for (const node of next.feeds.flatMap((task) => nodes.get(task) ?? [])) {
      if (--node.waits === 0) ready.splice(ready.findLastIndex(({ rank }) => rank > node.rank) + 1, 0, node);
    }
  }
  return order;
}

/** The boxes that feed a task, the one to run first at the end. */
function feeders(task: Task, { byPin }: Netlist): BoundBox[] {
  if (!isBox(task)) return [];
  const sources = task.inputs.map((pin) => byPin.get(pin)?.wire.source);
  return sources.flatMap((source) => (source?.kind === "pin" ? [source.bound] : [])).sort((a, b) => byPosition(b, a));
}

function byPosition(a: Task, b: Task): number {
  const [first, second] = [positionOf(a), positionOf(b)];
  return Number(endsPage(a)) - Number(endsPage(b)) || first.y - second.y || first.x - second.x;
}

function endsPage(task: Task): boolean {
  return isBox(task) && task.definition.endsTransition === true;
}

function positionOf(task: Task): FuplaPoint {
  if (isBox(task)) return task.box;
  return task.source.kind === "connector" ? task.source.connector : task.source.bound.box;
}

/** Each box of `loop` is fed by the next, and the last by the first. */
function reportLoop(loop: readonly BoundBox[], { byPin }: Netlist, report: Report): void {
  const [first, feeder = first] = loop;
  if (first === undefined) return;
  const pin = first.inputs.find((input) => {
    const source = byPin.get(input)?.wire.source;
    return source?.kind === "pin" && source.bound === feeder;
  });
  const names = [first, ...loop.toReversed()].map(({ box }) => `${box.macro} ${box.id}`);
  const route = names.length > MAX_BOXES_NAMED ? [...names.slice(0, MAX_BOXES_NAMED), "..."] : names;
  report.add("fupla/loop", atPin(first.place, pin?.name ?? ""), `the box feeds itself: ${route.join(" -> ")}`, {
    advice: "Write the value to a symbol and read that on the left. It then arrives one cycle later.",
  });
}
