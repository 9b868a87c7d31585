import { escapeMarkup } from "@pcd-sdk/core";
import type { FuplaNet } from "../model/page.ts";

/** Pixels to a grid unit. */
export const UNIT = 12;

/** The manual's colours: purple for binary, blue for integer and yellow for float. */
export const WIRE_COLORS: Readonly<Record<FuplaNet["type"], string>> = {
  binary: "#8e24aa",
  integer: "#1a5fd0",
  float: "#c79100",
  untyped: "#78828f",
};

export const COLORS = {
  paper: "#ffffff",
  ink: "#1d2733",
  faint: "#5f6b7a",
  frame: "#4a5767",
  rule: "#c5ccd6",
  box: "#f8fafc",
  title: "#e3e9f1",
  note: "#2e6b3a",
} as const;

export type Attributes = Readonly<Record<string, string | number | undefined>>;

export function round(pixels: number): number {
  return Math.round(pixels * 10) / 10;
}

/** An element whose attributes are escaped here. `children` is markup. */
export function element(name: string, attributes: Attributes, ...children: readonly string[]): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${escapeMarkup(String(typeof value === "number" ? round(value) : value))}"`,
  );
  return `<${name}${written.join("")}${children.length === 0 ? "/>" : `>${children.join("")}</${name}>`}`;
}

export function tooltip(text: string): string {
  return element("title", {}, escapeMarkup(text));
}
