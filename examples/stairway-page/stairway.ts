import { I, O } from "@pcd-sdk/core";
import { createFupla, defineSymbol, type FuplaDocument, fbox } from "@pcd-sdk/fupla";

const FIVE_MINUTES_IN_TENTHS = 3000;

const switches = [0, 1, 2, 3].map((floor) => defineSymbol(`Switch${floor}`, I(floor)));
const light = defineSymbol("Light", O(32));
const remaining = defineSymbol("Remaining", "R", { comment: "Tenths of a second" });

/** Any of four switches turns the light on, until five minutes after the last one is released. */
export const stairway: FuplaDocument = createFupla("Stairway.fup")
  .page("Stairway light", (page) => {
    const pressed = page.add(fbox.or, { in: switches });
    const timer = page.add(fbox.offDelay, { in: pressed.out, time: FIVE_MINUTES_IN_TENTHS });
    page.write(light, timer.q).write(remaining, timer.remaining);
  })
  .build();
