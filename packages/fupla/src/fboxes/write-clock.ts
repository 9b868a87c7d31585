import type { FBoxCode } from "./definition.ts";
import type { Tools } from "./snippets.ts";

/** The parts of the clock to set. The others, and the week, keep their values. */
export interface ClockParts {
  readonly time?: string;
  readonly date?: string;
  readonly weekday?: string;
}

/** The second register of RTIME and WTIME is wwdyymmdd. */
export function writeClock(box: Tools, { time, date, weekday }: ClockParts): FBoxCode {
  const clock = box.register(2);
  const [calendar, rest] = [`${clock}+1`, box.register()];
  const setDate = date !== undefined && [
    `DIV ${calendar}, ${box.number(10_000_000)}, ${calendar}, ${rest}`,
    `MUL ${calendar}, K 10, ${calendar}`,
    `ADD ${calendar}, ${weekday}, ${calendar}`,
    `MUL ${calendar}, ${box.number(1_000_000)}, ${calendar}`,
    `ADD ${calendar}, ${date}, ${calendar}`,
  ];
  return [`RTIME ${clock}`, time !== undefined && `COPY ${time}, ${clock}`, setDate, `WTIME ${clock}`];
}
