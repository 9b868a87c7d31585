import { DATA_FRAMING, SECURE_FRAMING } from "./data-mode.ts";
import { ETHER_FRAMING } from "./ether.ts";
import type { Framing } from "./framing.ts";
import { MARKED_FRAMING } from "./marked-mode.ts";

/** Ether-S-Bus and the four serial modes. In parity and break mode the line must mark a request's first byte. */
export const FRAMINGS: Readonly<Record<"ether" | "data" | "secure" | "parity" | "break", Framing>> = {
  ether: ETHER_FRAMING,
  data: DATA_FRAMING,
  secure: SECURE_FRAMING,
  parity: MARKED_FRAMING,
  break: MARKED_FRAMING,
};
