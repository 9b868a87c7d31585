import type { ProgramChannel, ProgramDevice } from "@pcd-sdk/isa";
import { setError } from "../../machine/exceptions.ts";
import type { Machine } from "../../machine/machine.ts";
import { ERROR } from "../../machine/memory.ts";
import { serviceCharacters } from "./characters.ts";
import { FLAG_COUNT } from "./diagnostics.ts";
import { configuredChannel, defaultTimeoutMs, ETHER_LINK, type Link, linkOf, PROFI_LINK } from "./link.ts";
import { SasiText } from "./sasi-text.ts";
import { type AssignedChannel, type ChannelBase, type CharacterChannel, findChannel, type Handshake } from "./state.ts";
import { expandText } from "./text-fields.ts";
import { attempt, Unusable } from "./unusable.ts";

/** By the digit of MC0 to MC5. The last two only switch an RS-485 driver. */
const HANDSHAKES: readonly Handshake[] = ["none", "rts-cts", "xon-xoff", "echo", "none", "none"];
const SERIAL_MODES = ["SM", "SS", "GS"].flatMap((role) => [0, 1, 2].map((digit) => role + digit));
const MODES = ["OFF", "EM", "PSM", "GM", ...SERIAL_MODES, ...HANDSHAKES.map((_, digit) => `MC${digit}`)];
const NETWORK_NAMES = { ether: "Ether-S-Bus", profi: "Profi-S-Bus" } as const;
const DEFAULT_BUFFER_SIZE = 256;
const MAX_BUFFER_SIZE = 65_535;
const MAX_TIMEOUT_MS = 65_535;

/** SASI. What the channel was doing is given up, unless the text is refused. */
export function assignChannel(machine: Machine, number: number, text: number): void {
  const channel = attempt(() => openChannel(new SasiText(expandText(machine, text)), machine.program.device, number));
  if (channel instanceof Unusable) {
    setError(machine, `SASI cannot assign channel ${number}: ${channel.message}`);
    return;
  }
  const { system } = machine.state;
  const earlier = findChannel(system.channels, number);
  if (earlier) machine.words.fill(0, earlier.flags, earlier.flags + FLAG_COUNT);
  system.channels = system.channels.filter((other) => other !== earlier);
  machine.set(ERROR, 0);
  machine.noteEffect();
  if (!channel) return;
  system.channels.push(channel);
  machine.words.fill(0, channel.flags, channel.flags + FLAG_COUNT);
  machine.set(channel.register, 0);
  if (channel.role === "characters") serviceCharacters(machine, channel);
}

function openChannel(text: SasiText, device: ProgramDevice | undefined, number: number): AssignedChannel | undefined {
  const mode = text.oneOf("MODE", 0, "a mode", MODES);
  if (mode === "OFF") return undefined;
  const base = { number, ...text.diagnostics() };
  const configured = configuredChannel(device, number);
  if (mode === "EM") return master(text, base, networkLink("ether", device, configured));
  if (mode === "PSM") return master(text, base, networkLink("profi", device, configured));
  if (mode === "GM") return master(text, base, gatewayLink(configured));
  if (configured?.kind === "ether" || configured?.kind === "profi") {
    throw new Unusable(`the configuration uses it for ${NETWORK_NAMES[configured.kind]}`);
  }
  if (mode.startsWith("MC")) return characters(text, base, HANDSHAKES[Number(mode.at(-1))] ?? "none");
  const link = serialLink(text, mode);
  if (mode.startsWith("SM")) return master(text, base, link);
  return { role: "slave", ...base, link, forwards: mode.startsWith("GS") };
}

/** A program without a configuration may use any channel. */
function networkLink(kind: "ether" | "profi", device: ProgramDevice | undefined, configured?: ProgramChannel): Link {
  if (configured?.kind === kind) return linkOf(configured);
  if (device) throw new Unusable(`the configuration does not open it for ${NETWORK_NAMES[kind]}`);
  return kind === "ether" ? ETHER_LINK : PROFI_LINK;
}

function gatewayLink(configured: ProgramChannel | undefined): Link {
  if (configured?.gateway) return linkOf(configured);
  throw new Unusable("the configuration does not make it the master channel of a gateway");
}

function serialLink(text: SasiText, mode: string): Link {
  const dataMode = mode === "SM2" && text.field("MODE", 2) !== "0" ? "secure" : "data";
  const protocol = (["break", "parity"] as const)[Number(mode.at(-1))] ?? dataMode;
  return { protocol, baud: text.baud(), address: 0 };
}

function master(text: SasiText, base: ChannelBase, link: Link): AssignedChannel {
  const timeoutMs =
    text.optionalNumber("TOUT", 0, MAX_TIMEOUT_MS) ??
    text.optionalNumber("UART", 1, MAX_TIMEOUT_MS) ??
    defaultTimeoutMs(link);
  const partner = text.cell("MODE", 1, ["R"]);
  return { role: "master", ...base, link, partner, timeoutUs: timeoutMs * 1000, transfer: null };
}

function characters(text: SasiText, base: ChannelBase, handshake: Handshake): CharacterChannel {
  const baud = text.baud();
  const { dataBits, parity, stopBits } = text.characterFormat();
  const parityBits = parity === "N" ? 0 : 1;
  return {
    role: "characters",
    ...base,
    handshake,
    characterUs: Math.round(((1 + dataBits + parityBits + stopBits) * 1e6) / baud),
    mask: 2 ** dataBits - 1,
    receiveSize: text.optionalNumber("RBUF", 0, MAX_BUFFER_SIZE) ?? DEFAULT_BUFFER_SIZE,
    sendSize: text.optionalNumber("TBUF", 0, MAX_BUFFER_SIZE) ?? DEFAULT_BUFFER_SIZE,
    received: [],
    sending: [],
    textLeft: 0,
    paused: false,
    receiveDueUs: null,
    sendDueUs: null,
  };
}
