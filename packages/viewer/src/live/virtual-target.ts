import { type CodeLocation, symbolKey } from "@pcd-sdk/core";
import { type Program, readProgramInfo } from "@pcd-sdk/isa";
import { formatBlockName } from "@pcd-sdk/linker";
import type { RealTimeRunner, VirtualPcd } from "@pcd-sdk/vm";
import type { ProgramMatch, StationState } from "./protocol.ts";
import { isSameProgram, type Target } from "./target.ts";

function describePlace(location: CodeLocation | undefined): string {
  if (!location) return "";
  const { file, line, origin, block, programLine } = location;
  if (file === undefined) return `${block ? `${formatBlockName(block)}, ` : ""}program line ${programLine}`;
  const element =
    origin?.step ?? origin?.transition ?? (origin?.page === undefined ? undefined : `page ${origin.page}`);
  return element === undefined ? `${file}:${line}` : `${file}, ${element}`;
}

function stateOf(plc: VirtualPcd): Omit<StationState, "program"> {
  const { status, haltReason, errorLed, clock, timeMs, cycles } = plc;
  const history = plc.history.map(({ time, message, location, count }) => ({
    time,
    message,
    place: describePlace(location),
    count,
  }));
  const detail = status === "stop" ? describePlace(plc.debugger.location) : haltReason;
  return { status, detail, errorLed, clock, timeMs, cycles, history };
}

function activeElements(plc: VirtualPcd, chart: string): string[] {
  const state = plc.charts.list().find(({ name }) => symbolKey(name) === symbolKey(chart));
  return state ? [...state.activeSteps, ...state.activeTransitions].map(({ name }) => name) : [];
}

function runOneCycle(plc: VirtualPcd): void {
  plc.run();
  try {
    plc.scan();
  } finally {
    plc.stop();
  }
}

/** `program` is the one that the page shows: a download may put another into the PCD. */
export function createVirtualTarget(plc: VirtualPcd, program: Program, runner: RealTimeRunner | undefined): Target {
  const matchProgram = (): ProgramMatch =>
    plc.program === program || isSameProgram(readProgramInfo(program), readProgramInfo(plc.program)) ? "same" : "other";
  return {
    description: ["Virtual PCD", program.device?.cpu].filter(Boolean).join(" · "),
    isVirtual: true,
    actions: {
      run: () => plc.run(),
      stop: () => plc.stop(),
      cycle: () => runOneCycle(plc),
      instruction: () => void plc.debugger.step(),
      restart: () => plc.restart("cold"),
    },
    read: (tags, chart) => ({
      station: { ...stateOf(plc), speed: runner?.speed, program: matchProgram() },
      values: tags.map((tag) => plc.read(tag)),
      active: chart === undefined ? [] : activeElements(plc, chart),
    }),
    matchProgram,
    write: (tag, value) => plc.write(tag, value),
    setSpeed:
      runner &&
      ((speed) => {
        runner.speed = speed;
      }),
  };
}
