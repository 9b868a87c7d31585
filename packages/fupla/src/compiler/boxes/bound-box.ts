import type { GeneratedLine } from "@pcd-sdk/core";
import type { FBoxCode, FBoxDefinition, FBoxInstance } from "../../fboxes/definition.ts";
import type { FuplaBox } from "../../model/box.ts";
import type { BoundPins } from "./pins.ts";

/** A box on a page together with its definition, checked and ready to generate code. */
export interface BoundBox extends BoundPins {
  readonly box: FuplaBox;
  readonly definition: FBoxDefinition;
  readonly place: GeneratedLine;
  /** Opens the names of its variables, texts and labels. */
  readonly prefix: string;
  readonly instance: FBoxInstance;
  /** Start-up code that its static variables need. */
  readonly startCode: FBoxCode;
}
