// The documentation works without this script. It adds a filter and keys.
import { filterByText, onShortcut } from "./dom.ts";

const filter = document.querySelector<HTMLInputElement>("input.filter");
if (filter) {
  const rows = document.querySelectorAll<HTMLElement>("tbody tr");
  filter.hidden = false;
  filter.addEventListener("input", () => filterByText(rows, filter.value));
  onShortcut("/", () => filter.focus());
}

for (const [key, relation] of Object.entries({ p: "prev", n: "next" })) {
  onShortcut(key, () => document.querySelector<HTMLElement>(`a[rel=${relation}]`)?.click());
}
