import type { Position } from "@pcd-sdk/core";
import { parseXml, XmlElement, XmlError } from "@rgrove/parse-xml";
import { type Losses, Sections } from "./settings.ts";

/** A part of a device in a `.saiadev`: the CPU, a port, a holder, a module or a group of firmware settings. */
export interface DeviceObject {
  /** Such as `pcd3.digitalio.pcd3e165`. */
  readonly name: string;
  readonly slotName: string;
  readonly slotBase?: string;
  readonly parent?: DeviceObject;
  readonly properties: Sections;
  readonly label: Sections;
}

type Surroundings = Pick<DeviceObject, "slotName" | "slotBase" | "parent">;

const DEEPEST = 200;

/** Every object of a `.saiadev` in the file's order, or undefined if the file cannot be read. */
export function parseObjects(text: string, file: string, losses: Losses): DeviceObject[] | undefined {
  const source = text.trimStart();
  const placeOf = createPlaces(text, file, text.length - source.length);
  const objects: DeviceObject[] = [];

  const sectionsOf = (owner: XmlElement | undefined, at: Position): Sections => {
    const sections = new Sections(at, losses);
    for (const category of childrenOf(owner, "PropertyList").flatMap((list) => childrenOf(list, "Category"))) {
      const settings = sections.open(category.attributes.name ?? "", placeOf(category));
      for (const item of childrenOf(category, "Item"))
        settings.add(item.attributes.name ?? "", { value: item.text, at: placeOf(item) });
    }
    return sections;
  };
  const visit = (element: XmlElement, around: Surroundings, depth: number): void => {
    if (depth > DEEPEST) throw new RangeError("too deep");
    const name = element.attributes.name?.trim().toLowerCase() ?? "";
    let inside =
      element.name === "Slot" ? { ...around, slotName: name, slotBase: element.attributes.baseaddress } : around;
    if (element.name === "Object" && name !== "") {
      const at = placeOf(element);
      const object = {
        name,
        ...around,
        properties: sectionsOf(element, at),
        label: sectionsOf(childrenOf(element, "Label")[0], at),
      };
      objects.push(object);
      inside = { ...around, parent: object };
    }
    for (const child of childrenOf(element)) visit(child, inside, depth + 1);
  };

  try {
    const { root } = parseXml(source, { includeOffsets: true });
    if (root) visit(root, { slotName: "" }, 0);
    if (objects.length === 0)
      losses.add({ file, line: 1, column: 1 }, "The file describes no device, so it is left out");
    return objects.length > 0 ? objects : undefined;
  } catch (error) {
    if (!(error instanceof XmlError || error instanceof RangeError)) throw error;
    // The parser's message and position would show the file's text, which can hold a password.
    const cause =
      error instanceof XmlError
        ? `is not well-formed XML at line ${error.line}`
        : `is nested more than ${DEEPEST} deep`;
    losses.add({ file, line: 1, column: 1 }, `The file ${cause}, so its modules and other settings are left out`);
    return undefined;
  }
}

function childrenOf(element: XmlElement | undefined, name?: string): XmlElement[] {
  return (element?.children ?? []).filter(
    (child): child is XmlElement => child instanceof XmlElement && (name === undefined || child.name === name),
  );
}

function createPlaces(text: string, file: string, skipped: number): (element: XmlElement) => Position {
  const starts = [0, ...Array.from(text.matchAll(/\r\n|\r|\n/g), (match) => match.index + match[0].length)];
  return ({ start }) => {
    const offset = start + skipped;
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { file, line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
  };
}
