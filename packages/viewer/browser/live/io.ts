import { MAX_ROWS, type Point } from "../../src/live/protocol.ts";
import { byId, create } from "../dom.ts";
import { createLamp, createSwitch, type View } from "./values.ts";

/** Inputs that can be set are switches, and everything else is a lamp. */
export function createIoList(id: "inputs" | "outputs", points: readonly Point[]): View {
  const rows = points.map((point) => {
    const indicator = id === "inputs" && point.writable ? createSwitch(point) : createLamp(point);
    const name = create("span", { className: "name", title: point.name }, point.name);
    indicator.show(undefined);
    byId(id).append(create("li", {}, create("code", {}, point.address), name, indicator.element));
    return { key: point.key, indicator };
  });
  if (points.length === MAX_ROWS)
    byId(id).append(create("li", { className: "hint" }, "Search the watch table for more"));
  byId(`${id}-panel`).hidden = points.length === 0;
  return {
    keys: () => rows.map(({ key }) => key),
    show({ values }) {
      for (const { key, indicator } of rows) indicator.show(values[key]);
    },
    markStale() {
      for (const { indicator } of rows) indicator.show(undefined);
    },
  };
}
