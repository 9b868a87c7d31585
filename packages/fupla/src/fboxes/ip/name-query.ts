import { defineFBox } from "../define.ts";
import type { FBoxShared } from "../definition.ts";
import { compare, copyBit, risingEdge, setBit, when } from "../snippets.ts";
import { QUERY_BY_NAME } from "./firmware.ts";

/** The firmware looks up one name at a time. */
const FIRMWARE_TAKEN = "__nameQueryRuns";
const FIRMWARE_LOCK: FBoxShared = {
  name: "nameQuery",
  symbols: { [FIRMWARE_TAKEN]: "F" },
  code: ["$INIT", setBit(FIRMWARE_TAKEN, false), "$ENDINIT"],
};
const UNANSWERED = 1;

export const NAME_QUERY = {
  queryName: defineFBox({
    family: "IP Protocols",
    macro: "_COMQUERY_BY_NAME3",
    version: 3,
    evidence: "compared",
    title: "Look up a name",
    face: "Query IP Name",
    width: 15,
    cyclic: true,
    behaviour:
      "When `query` rises, or is high at a start, asks the firmware for the IP address of `name`; its first number is in the top byte. After an answer other than 0, `found` is high until `query` falls. A negative `status` sets `error` instead, until a later query succeeds.",
    inputs: { query: "Query_EB" },
    outputs: { found: "Con_SB", address: "IPAddr_SI", busy: "Bsy_SB", error: "Error_SB", status: "Status_SI" },
    constants: { name: { notation: "Name_Dx", accepts: ["TEXT"] } },
    statics: { LED: "F", Edge: "F", Asked: "F", Busy: "F", Found: "F", Address: "R", Answer: "R", Status: "R" },
    adjust: {
      source: {
        name: "ADJ0",
        default: 0,
        min: 0,
        max: 4,
        format: "%s",
        summary:
          "Where the address is taken from. The firmware gets the value as it is: PG5 offers 0 and 4, and only 4 was compared",
      },
    },
    generate({ inputs, outputs, constants, adjust, statics, ...box }) {
      const { LED, Edge, Asked, Busy, Found, Address, Answer, Status } = statics;
      box.share(FIRMWARE_LOCK);
      box.onStart([
        [setBit(Edge, false), `OUT ${Asked}`, `OUT ${Busy}`, `OUT ${LED}`],
        [`LD ${Address}, 0`, `LD ${Status}, 0`],
      ]);
      const ask = [
        [`SET ${Asked}`, `SET ${FIRMWARE_TAKEN}`, `LD ${Answer}, ${UNANSWERED}`],
        `CSF ${QUERY_BY_NAME}, ${constants.name.operand}, K ${adjust.source}, ${Address}, ${Answer}, ${Busy}`,
      ];
      const takeAnswer = [
        [`RES ${Asked}`, `RES ${FIRMWARE_TAKEN}`, `COPY ${Answer}, ${Status}`],
        [compare(Status, "<", "K 0"), `OUT ${LED}`],
        [compare(Address, "<>", "K 0"), `ANL ${LED}`, `SET ${Found}`],
      ];
      const askOnEdge = when(box, `STL ${FIRMWARE_TAKEN}`, when(box, risingEdge(inputs.query, Edge), ask));
      return [
        when(box, `STH ${Asked}`, when(box, `STL ${Busy}`, takeAnswer), askOnEdge),
        [`STL ${inputs.query}`, `ANL ${Asked}`, `RES ${Found}`, `RES ${Edge}`],
        [copyBit(Found, outputs.found), copyBit(Busy, outputs.busy), copyBit(LED, outputs.error)],
        [`COPY ${Address}, ${outputs.address}`, `COPY ${Status}, ${outputs.status}`],
      ];
    },
  }),
};
