import {
  DIAGNOSTIC_FLAGS,
  type ProgramChannel,
  type ProgramDevice,
  readSasiSettings,
  type SasiSettings,
  SasiText,
} from "@pcd-sdk/isa";
import { setError } from "../../machine/exceptions.ts";
import type { Machine } from "../../machine/machine.ts";
import { cellOf, ERROR } from "../../machine/memory.ts";
import { serviceCharacters } from "./characters.ts";
import { clearDiagnostics, diagnosticCells } from "./diagnostics.ts";
import { configuredChannel, defaultTimeoutMs, ETHER_LINK, type Link, linkOf, PROFI_LINK } from "./link.ts";
import { type AssignedChannel, type ChannelBase, type CharacterChannel, findChannel, type Handshake } from "./state.ts";
import { expandText } from "./text-fields.ts";
import { attempt, refusal, Unusable } from "./unusable.ts";

/** By the digit of MC0 to MC5. The last two only switch an RS-485 driver. */
const HANDSHAKES: readonly Handshake[] = ["none", "rts-cts", "xon-xoff", "echo", "none", "none"];
const NETWORK_NAMES = { ether: "Ether-S-Bus", profi: "Profi-S-Bus" } as const;
const DEFAULT_BUFFER_SIZE = 256;

/** SASI. What the channel was doing is given up, unless the text is refused. */
export function assignChannel(machine: Machine, number: number, text: number): void {
  const channel = attempt(() => openChannel(expandText(machine, text), machine.program.device, number));
  if (channel instanceof Unusable) {
    setError(machine, `SASI cannot assign channel ${number}: ${channel.message}`);
    return;
  }
  const { system } = machine.state;
  const earlier = findChannel(system.channels, number);
  if (earlier) machine.words.fill(0, earlier.flags, earlier.flags + DIAGNOSTIC_FLAGS);
  system.channels = system.channels.filter((other) => other !== earlier);
  machine.set(ERROR, 0);
  machine.noteEffect();
  if (!channel) return;
  system.channels.push(channel);
  clearDiagnostics(machine, channel);
  if (channel.role === "characters") serviceCharacters(machine, channel);
}

function openChannel(written: string, device: ProgramDevice | undefined, number: number): AssignedChannel | undefined {
  const text = new SasiText(written, { refusal });
  const settings = readSasiSettings(text);
  if (!settings) return undefined;
  const { mode } = settings;
  if (settings.role === "other") throw new Unusable(`it must be a mode that the virtual PCD has, not ${mode}`);
  const base = diagnosticCells(settings, number);
  const configured = configuredChannel(device, number);
  if (settings.baud > 0 && (configured?.kind === "ether" || configured?.kind === "profi")) {
    throw new Unusable(`the configuration uses it for ${NETWORK_NAMES[configured.kind]}`);
  }
  if (settings.role === "characters") return characters(settings, base);
  const link = settings.baud > 0 ? serialLink(text, settings) : configuredLink(mode, device, configured);
  if (settings.role !== "master") return { role: "slave", ...base, link, forwards: mode.startsWith("GS") };
  const timeoutUs = (settings.timeoutMs || defaultTimeoutMs(link)) * 1000;
  return { role: "master", ...base, link, partner: cellOf(settings.partner), timeoutUs, transfer: null };
}

/** A program without a configuration may use any channel. */
function configuredLink(mode: string, device: ProgramDevice | undefined, configured?: ProgramChannel): Link {
  if (mode.startsWith("GM")) return gatewayLink(configured);
  const kind = mode === "EM" ? "ether" : "profi";
  if (configured?.kind === kind) return linkOf(configured);
  if (device) throw new Unusable(`the configuration does not open it for ${NETWORK_NAMES[kind]}`);
  return kind === "ether" ? ETHER_LINK : PROFI_LINK;
}

function gatewayLink(configured: ProgramChannel | undefined): Link {
  if (configured?.gateway) return linkOf(configured);
  throw new Unusable("the configuration does not make it the master channel of a gateway");
}

function serialLink(text: SasiText, { mode, baud }: SasiSettings): Link {
  const dataMode = mode === "SM2" && text.field("MODE", 2) !== "0" ? "secure" : "data";
  const protocol = (["break", "parity"] as const)[Number(mode.at(-1))] ?? dataMode;
  return { protocol, baud, address: 0 };
}

function characters(settings: SasiSettings & { role: "characters" }, base: ChannelBase): CharacterChannel {
  const { mode, baud, dataBits, parity, stopBits, receiveSize, sendSize } = settings;
  const parityBits = parity === "N" ? 0 : 1;
  return {
    role: "characters",
    ...base,
    handshake: HANDSHAKES[Number(mode.at(-1))] ?? "none",
    characterUs: Math.round(((1 + dataBits + parityBits + stopBits) * 1e6) / baud),
    mask: 2 ** dataBits - 1,
    receiveSize: receiveSize || DEFAULT_BUFFER_SIZE,
    sendSize: sendSize || DEFAULT_BUFFER_SIZE,
    received: [],
    sending: [],
    textLeft: 0,
    paused: false,
    receiveDueUs: null,
    sendDueUs: null,
  };
}
