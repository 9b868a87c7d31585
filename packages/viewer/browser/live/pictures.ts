import type { PictureEntry, PictureValues, Snapshot, WireValue } from "../../src/live/protocol.ts";
import { byId, create, filterByText, onShortcut, setText } from "../dom.ts";
import { reasonOf, request } from "./api.ts";
import { formatValue, type View } from "./values.ts";

const SEARCH_FROM = 12;
/** A small page is enlarged up to this much to fit the width. Charts grow downward, so they are not. */
const MOST_ZOOM = 1.7;

function parsePicture(svg: string): Element {
  const picture = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  const zoom = picture.matches(".fupla-page") ? MOST_ZOOM : 1;
  picture.style.setProperty("--enlarged", `${zoom * Number(picture.getAttribute("width"))}px`);
  return picture;
}

function setLevel(element: SVGElement, value: WireValue | undefined): void {
  // Undefined is a part that is not live, such as a constant, which keeps what the picture says.
  if (value === null) delete element.dataset.value;
  else if (value !== undefined) element.dataset.value = value ? "1" : "0";
}

function paint(root: HTMLElement, { wires, connectors, active }: PictureValues): void {
  const all = (selector: string): Iterable<SVGElement> => root.querySelectorAll<SVGElement>(selector);
  for (const net of all(".fupla-net[data-type=binary]")) setLevel(net, wires[Number(net.dataset.net)]);
  for (const connector of all(".fupla-connector[data-type=binary]")) {
    setLevel(connector, connectors[Number(connector.dataset.connector)]);
  }
  for (const probe of all("[data-probe]")) {
    const value = wires[Number(probe.dataset.probe)];
    setText(probe, value === undefined ? "" : formatValue(value));
  }
  for (const shape of all("[data-elements]")) {
    const members = shape.dataset.elements?.split(" ") ?? [];
    shape.classList.toggle(
      "active",
      members.some((name) => active.includes(name)),
    );
  }
}

/** The list of pages and charts, and the one that is open. The address bar remembers which. */
export class PictureView implements View {
  /** The picture on the screen, whose values are wanted. */
  shown: number | undefined;
  readonly #entries: readonly PictureEntry[];
  readonly #links: HTMLAnchorElement[] = [];
  readonly #styles = new CSSStyleSheet();
  #chosen = 0;

  constructor(entries: readonly PictureEntry[]) {
    this.#entries = entries;
    byId("pictures-panel").hidden = byId("picture-panel").hidden = entries.length === 0;
    if (entries.length === 0) return;
    document.adoptedStyleSheets = [this.#styles];
    this.#list();
    const search = byId<HTMLInputElement>("picture-search");
    search.hidden = entries.length < SEARCH_FROM;
    search.addEventListener("input", () => filterByText(this.#links, search.value));
    onShortcut("n", () => this.#links[this.#chosen + 1]?.click());
    onShortcut("p", () => this.#links[this.#chosen - 1]?.click());
    addEventListener("hashchange", () => this.#open());
    void this.#open();
  }

  show({ picture }: Snapshot): void {
    paint(byId("picture"), picture);
  }

  #list(): void {
    this.#entries.forEach(({ title, file, page }, index) => {
      if (file !== this.#entries[index - 1]?.file) byId("pictures").append(create("h3", {}, file));
      const link = create("a", { href: `#${index + 1}` }, create("code", {}, `${page ?? "SB"} `), title);
      this.#links.push(link);
      byId("pictures").append(link);
    });
  }

  async #open(): Promise<void> {
    const wanted = Number(location.hash.slice(1)) - 1;
    const index = this.#entries[wanted] ? wanted : 0;
    this.#links[this.#chosen]?.removeAttribute("aria-current");
    this.#links[index]?.setAttribute("aria-current", "page");
    this.#links[index]?.scrollIntoView({ block: "nearest" });
    this.#chosen = index;
    const { svg, css, remark } = await request("picture", { picture: index }).catch((error: unknown) => ({
      svg: "",
      css: "",
      remark: reasonOf(error),
    }));
    if (this.#chosen !== index) return;
    this.#styles.replaceSync(css);
    byId("picture").replaceChildren(svg && parsePicture(svg));
    setText(byId("picture-title"), this.#entries[index]?.title ?? "");
    setText(byId("picture-remark"), remark);
    this.shown = index;
  }
}
