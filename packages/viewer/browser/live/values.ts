import type { Point, Snapshot, WireValue } from "../../src/live/protocol.ts";
import { create } from "../dom.ts";
import { change } from "./api.ts";

/** A part of the page that follows the PCD. */
export interface View {
  /** The values that it needs. */
  keys?(): string[];
  show(snapshot: Snapshot): void;
  /** Nothing is known of the time since the last snapshot. */
  markStale?(): void;
}

/** An element that follows one value. */
export interface Indicator {
  readonly element: HTMLElement;
  show(value: WireValue | undefined): void;
}

const FLOAT_DIGITS = 7;

export function formatValue(value: WireValue | undefined): string {
  if (value === null || value === undefined) return "?";
  if (typeof value === "string") return value;
  return String(Number.isInteger(Number(value)) ? Number(value) : Number(Number(value).toPrecision(FLOAT_DIGITS)));
}

export function labelOf({ name, address }: Point): string {
  return name || address;
}

/** It moves when the PCD reports the new value, and not when it is pressed. */
export function createSwitch(point: Point): Indicator {
  const element = create("button", { className: "switch live", role: "switch", ariaLabel: labelOf(point) });
  element.addEventListener("click", () => change("write", { key: point.key, value: element.ariaChecked !== "true" }));
  return {
    element,
    show(value) {
      element.ariaChecked = String(value === true);
      element.disabled = typeof value !== "boolean";
    },
  };
}

export function createLamp(point: Point): Indicator {
  const element = create("span", { className: "lamp live", role: "img" });
  return {
    element,
    show(value) {
      const state = typeof value !== "boolean" ? "unknown" : value ? "on" : "off";
      element.dataset.state = state;
      element.ariaLabel = `${labelOf(point)} is ${state}`;
    },
  };
}
