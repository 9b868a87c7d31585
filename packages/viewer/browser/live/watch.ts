import type { Point, Snapshot } from "../../src/live/protocol.ts";
import { byId, create, onShortcut, setText } from "../dom.ts";
import { change, reasonOf, request, showMessage } from "./api.ts";
import type { Trend } from "./trend.ts";
import { createSwitch, formatValue, type Indicator, labelOf, type View } from "./values.ts";

interface Row {
  readonly point: Point;
  readonly indicator: Indicator;
  readonly trended: HTMLInputElement;
}

function createReadout(): Indicator {
  const element = create("output", { className: "live", ariaLive: "off" });
  return { element, show: (value) => setText(element, formatValue(value)) };
}

/** It follows the PCD until the user types. Enter writes; Escape or leaving the field discards. */
function createEditor(point: Point): Indicator {
  const element = create("input", { className: "live", ariaLabel: `Value of ${labelOf(point)}`, autocomplete: "off" });
  const isEdited = (): boolean => element.classList.contains("edited");
  let current = "?";
  const follow = (): void => {
    if (isEdited() || element.value === current) return;
    element.value = current;
    if (document.activeElement === element) element.select();
  };
  const discard = (): void => {
    element.classList.remove("edited");
    follow();
  };
  const commit = async (): Promise<void> => {
    if (await change("write", { key: point.key, text: element.value })) discard();
  };
  element.addEventListener("focus", () => element.select());
  element.addEventListener("input", () => element.classList.add("edited"));
  element.addEventListener("blur", discard);
  element.addEventListener("keydown", ({ key }) => {
    if (key === "Escape") discard();
    else if (key === "Enter" && isEdited()) void commit();
  });
  return {
    element,
    show(value) {
      current = formatValue(value);
      follow();
    },
  };
}

/** The table of values. The server searches, so that a program of any size costs the same here. */
export class WatchTable implements View {
  readonly #trend: Trend;
  readonly #search = byId<HTMLInputElement>("search");
  #rows: Row[] = [];

  constructor(trend: Trend) {
    this.#trend = trend;
    this.#search.addEventListener("input", () => this.#find());
    onShortcut("/", () => this.#search.focus());
    void this.#find();
  }

  keys(): string[] {
    return this.#rows.map(({ point }) => point.key);
  }

  show({ values }: Snapshot): void {
    for (const { point, indicator, trended } of this.#rows) {
      indicator.show(values[point.key]);
      trended.checked = this.#trend.has(point);
    }
  }

  markStale(): void {
    for (const { indicator } of this.#rows) if (indicator.element.role === "switch") indicator.show(undefined);
  }

  async #find(): Promise<void> {
    const text = this.#search.value;
    try {
      const { points, total } = await request("search", { text });
      if (text !== this.#search.value) return;
      this.#rows = points.map((point) => this.#createRow(point));
      byId("watch").replaceChildren(...this.#rows.map(drawRow));
      const cut = total > points.length ? `The first ${points.length} of ${total}` : "";
      setText(byId("watch-count"), total === 0 ? "Nothing found. Type an address such as R 100." : cut);
    } catch (error) {
      showMessage(reasonOf(error));
    }
  }

  #createRow(point: Point): Row {
    const editable = point.kind === "bit" ? createSwitch : createEditor;
    const indicator = point.writable ? editable(point) : createReadout();
    indicator.show(undefined);
    const ariaLabel = `Trend ${labelOf(point)}`;
    const trended = create("input", { type: "checkbox", checked: this.#trend.has(point), ariaLabel });
    trended.addEventListener("change", () => {
      this.#trend.toggle(point);
      trended.checked = this.#trend.has(point);
    });
    return { point, indicator, trended };
  }
}

function breakableAtDots(name: string): (string | HTMLElement)[] {
  return name.split(/(?<=\.)/).flatMap((part) => [part, create("wbr", {})]);
}

function drawRow({ point, indicator, trended }: Row): HTMLElement {
  return create(
    "tr",
    {},
    create("th", { scope: "row" }, ...breakableAtDots(point.name), create("div", { className: "hint" }, point.comment)),
    create("td", {}, create("code", {}, point.address)),
    create("td", { className: "value" }, indicator.element),
    create("td", {}, trended),
  );
}
