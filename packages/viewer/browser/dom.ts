type Child = Node | string;

/** Makes an element. Texts become text nodes, so a name or a comment is never markup. */
export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no element ${id}`);
  return element as Type;
}

/** Leaves equal text alone, so that a selection stays and a screen reader does not repeat it. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** Shows a text, or hides the element if there is none. */
export function announce(element: HTMLElement, text: string): void {
  setText(element, text);
  element.hidden = text === "";
}

/** Hides the elements that lack one of the words. */
export function filterByText(elements: Iterable<HTMLElement>, query: string): void {
  const words = query.toLowerCase().split(/\s+/);
  for (const element of elements) {
    const text = (element.textContent ?? "").toLowerCase();
    element.hidden = !words.every((word) => text.includes(word));
  }
}

/** Runs `action` on a key, unless the user is typing or holds a modifier. */
export function onShortcut(key: string, action: () => void): void {
  document.addEventListener("keydown", (event) => {
    const isTyping = event.target instanceof Element && event.target.matches("input:not([type=checkbox]), select");
    if (event.key !== key || isTyping || event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    action();
  });
}
