import type { Temporaries } from "../il/temporaries.ts";
import type { Unit } from "../unit.ts";
import type { Netlist } from "./netlist.ts";
import type { WireStore } from "./wire-store.ts";

/** What the boxes of one page are emitted with. */
export interface PageScope {
  readonly netlist: Netlist;
  readonly wires: WireStore;
  readonly temporaries: Temporaries;
  readonly unit: Unit;
}
