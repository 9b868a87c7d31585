import type { Action, Incident, Overview, StationState } from "../../src/live/protocol.ts";
import { announce, byId, create, setText } from "../dom.ts";
import { change } from "./api.ts";
import type { View } from "./values.ts";

const ACTIONS: Readonly<Record<Action, { readonly label: string; readonly from: readonly string[] }>> = {
  run: { label: "Run", from: ["stop", "unknown"] },
  stop: { label: "Stop", from: ["run", "conditional-run", "unknown"] },
  cycle: { label: "Step cycle", from: ["run", "stop"] },
  instruction: { label: "Step instruction", from: ["stop"] },
  restart: { label: "Restart", from: ["stop", "halt"] },
};
const UNCHECKED = "The program in this PCD cannot be checked. Symbols are right only if it was made from this build.";
const SPEEDS = [0.1, 1, 2, 10, 60, 600, 3600];

function createButton(action: Action, { isVirtual, station }: Overview): HTMLButtonElement {
  const { label } = ACTIONS[action];
  const button = create("button", { value: action }, label);
  button.addEventListener("click", () => {
    if (button.ariaDisabled === "true") return;
    if (isVirtual || confirm(`${label} the program in ${station}?`)) void change("control", { action });
  });
  return button;
}

function showSpeed(select: HTMLSelectElement, speed: number): void {
  if (select.dataset.speed === String(speed)) return;
  select.dataset.speed = String(speed);
  const speeds = [...new Set([...SPEEDS, speed])].sort((a, b) => a - b);
  select.replaceChildren(...speeds.map((each) => new Option(`${each} ×`, String(each), false, each === speed)));
}

function describeNotice({ status, detail, program }: StationState): string {
  if (program === "other")
    return "The PCD holds another program. Pages, charts and symbols of this one show no values.";
  const state = status === "halt" ? "has halted" : status === "stop" ? "is stopped" : undefined;
  if (!state) return program === "unchecked" ? UNCHECKED : "";
  return `The program ${state}${detail ? ` (${detail})` : ""}. Wires and outputs are stale until it runs again.`;
}

function describeIncident({ time, message, place, count }: Incident): HTMLElement {
  const details = [time.replace("T", " "), place, count > 1 ? `${count} times` : ""].filter(Boolean).join(" · ");
  return create("li", {}, message, create("span", { className: "hint" }, details));
}

function showHistory(history: StationState["history"]): void {
  const list = byId("history");
  const digest = JSON.stringify(history ?? null);
  if (list.dataset.digest === digest) return;
  list.dataset.digest = digest;
  const none = create("li", { className: "hint" }, history ? "No faults" : "The station does not tell");
  list.replaceChildren(...(history?.length ? history.map(describeIncident) : [none]));
}

function showBadges(status: string, errorLed: boolean | undefined): void {
  const led = errorLed === undefined ? "unknown" : errorLed ? "on" : "off";
  document.body.dataset.status = status;
  setText(byId("status"), status.charAt(0).toUpperCase() + status.slice(1).replace("-", " "));
  byId("error-led").dataset.state = led;
  setText(byId("error-led"), `Error LED ${led}`);
}

/** The header, the notice below it and the history. */
export function createStationView(overview: Overview): View {
  document.title = `${overview.name} · ${overview.station}`;
  setText(byId("name"), overview.name);
  setText(byId("station"), overview.station);
  const buttons = overview.actions.map((action) => [action, createButton(action, overview)] as const);
  const speed = create("select", { disabled: overview.readOnly });
  const speedLabel = create("label", { hidden: true }, "Speed ", speed);
  speed.addEventListener("change", () => change("speed", { speed: Number(speed.value) }));
  const mode = overview.readOnly ? "Read-only" : overview.isVirtual ? "" : "Writing is on";
  const modeBadge = create("span", { className: "badge plain", hidden: mode === "" }, mode);
  byId("controls").append(modeBadge, ...buttons.map(([, button]) => button), speedLabel);
  // A button that is really disabled would lose the keyboard's focus.
  const offerActions = (status: string): void => {
    for (const [action, button] of buttons) button.ariaDisabled = String(!ACTIONS[action].from.includes(status));
  };
  return {
    show({ station }) {
      showBadges(station.status, station.errorLed);
      const cycles = station.cycles === undefined ? "" : `\nCycle ${station.cycles}`;
      setText(byId("clock"), (station.clock ?? "").replace("T", " ") + cycles);
      announce(byId("notice"), describeNotice(station));
      offerActions(station.status);
      speedLabel.hidden = station.speed === undefined;
      if (station.speed !== undefined) showSpeed(speed, station.speed);
      showHistory(station.history);
    },
    markStale() {
      showBadges("no-answer", undefined);
      announce(byId("notice"), "");
      offerActions("no-answer");
    },
  };
}
