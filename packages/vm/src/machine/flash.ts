import type { Machine } from "./machine.ts";

/** The bits of SYSRD 3000 that virtual flash can have. */
export const FlashStatus = { Ready: 0, NoSuchItem: 1 << 3, LengthChanged: 1 << 4, Restored: 1 << 5 } as const;

/** Copies a text or DB that can change, and returns the status. */
export function saveItem({ data, state: { flash } }: Machine, number: number): number {
  const item = data.get(number);
  if (!item?.writable) return FlashStatus.NoSuchItem;
  flash.items[number] = [...item.content];
  return FlashStatus.Ready;
}

/** The reverse of `saveItem`. */
export function restoreItem({ data, state: { flash } }: Machine, number: number): number {
  const item = data.get(number);
  const saved = flash.items[number];
  if (!item?.writable || !saved) return FlashStatus.NoSuchItem;
  if (saved.length !== item.content.length) return FlashStatus.LengthChanged;
  item.content.set(saved);
  return FlashStatus.Restored;
}
