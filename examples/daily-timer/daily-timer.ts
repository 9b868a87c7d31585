import { O } from "@pcd-sdk/core";
import { createFupla, defineSymbol, type FuplaDocument, fbox } from "@pcd-sdk/fupla";

const now = defineSymbol("HMS", "R", { comment: "The time of day as hhmmss" });
const onTime = defineSymbol("OnTime", "R", { initialValue: 6_00_00, comment: "hhmmss" });
const offTime = defineSymbol("OffTime", "R", { initialValue: 19_00_00, comment: "hhmmss" });
const output = defineSymbol("DailyTimer", O(32));

/** The output is on from OnTime until OffTime, also when midnight lies between them. */
export const dailyTimer: FuplaDocument = createFupla("DailyTimer.fup")
  .page("Daily timer", (page) => {
    page.note(
      "Between the two times, exactly one has passed. If OnTime is the later one, that is when the output is off.",
    );
    const { time } = page.add(fbox.readClock, {});
    const pastOn = page.add(fbox.greaterOrEqual, { a: time, b: onTime });
    const pastOff = page.add(fbox.greaterOrEqual, { a: time, b: offTime });
    const between = page.add(fbox.xor, { in: [pastOn.out, pastOff.out] });
    const spansMidnight = page.add(fbox.greater, { a: onTime, b: offTime });
    page.write(now, time).write(output, page.add(fbox.xor, { in: [between.out, spansMidnight.out] }).out);
  })
  .build();
