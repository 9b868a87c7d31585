import { defineFBox } from "../define.ts";
import { compare, INT_MAX, loadTimer, when } from "../snippets.ts";

const FAMILY = { family: "sfupgraf", width: 12 } as const;
const TIMER = { ...FAMILY, constants: { timer: { notation: "_It", accepts: ["T"] } } } as const;
const COUNTER = { ...FAMILY, constants: { counter: { notation: "_Ic", accepts: ["C"] } } } as const;

export const GRAFTEC = {
  endTransition: defineFBox({
    ...FAMILY,
    macro: "_SDK_ETR",
    title: "End of transition",
    face: "ETR",
    width: 4,
    endsTransition: true,
    behaviour: "The transition fires when the input is high.",
    inputs: { in: "_B" },
    generate: ({ inputs }) => `STH ${inputs.in}`,
  }),
  loadTimer: defineFBox({
    ...TIMER,
    macro: "_SDK_LOADT",
    title: "Load timer",
    face: "Load T",
    behaviour: "Starts the timer with `time` ticks each time it runs.",
    inputs: { time: "TV_I" },
    generate: (box) => loadTimer(box, box.constants.timer.operand, box.inputs.time),
  }),
  timerElapsed: defineFBox({
    ...TIMER,
    macro: "_SDK_WAITT",
    title: "Timer has elapsed",
    face: "T = 0",
    behaviour: "High when the timer is at 0.",
    outputs: { out: "_B" },
    generate: ({ outputs, constants }) => [`STL ${constants.timer.operand}`, `OUT ${outputs.out}`],
  }),
  loadCounter: defineFBox({
    ...COUNTER,
    macro: "_SDK_LOADC",
    title: "Load counter",
    face: "Load C",
    behaviour: "Loads the counter each time it runs. A negative value counts as 0.",
    inputs: { value: "Val_I" },
    generate: (box) => loadTimer(box, box.constants.counter.operand, box.inputs.value),
  }),
  incrementCounter: defineFBox({
    ...COUNTER,
    macro: "_SDK_INCC",
    title: "Increment counter",
    face: "C + 1",
    behaviour: "Adds 1 to the counter each time it runs, up to 2147483647.",
    generate({ constants: { counter }, ...box }) {
      const count = box.register();
      return [
        `COPY ${counter.operand}, ${count}`,
        when(box, compare(count, "<", box.number(INT_MAX)), `INC ${counter.operand}`),
      ];
    },
  }),
  decrementCounter: defineFBox({
    ...COUNTER,
    macro: "_SDK_DECC",
    title: "Decrement counter",
    face: "C - 1",
    behaviour: "Takes 1 from the counter each time it runs, down to 0.",
    generate: ({ constants: { counter } }) => [`STH ${counter.operand}`, `DEC ${counter.operand}`],
  }),
  counterIsZero: defineFBox({
    ...COUNTER,
    macro: "_SDK_WAITC",
    title: "Counter is zero",
    face: "C = 0",
    behaviour: "High when the counter is at 0.",
    outputs: { out: "_B" },
    generate: ({ outputs, constants }) => [`STL ${constants.counter.operand}`, `OUT ${outputs.out}`],
  }),
};
