// The code that every SEND and RCV box has: ask for the channel, wait for the turn, transfer, and hand the channel on.
import type { FBoxCode, FBoxContext, FBoxInstance } from "../definition.ts";
import { compare, copyBit, readMilliseconds, setBit, type Tools, when } from "../snippets.ts";
import {
  type MasterStatics,
  NEXE,
  partnerValue,
  requireSet,
  STATION_MACRO,
  type StationStatics,
  stationKey,
  TBSY,
  watchedStations,
} from "./channel.ts";

export const EXCHANGE_STATICS = { Asked: "F", Queued: "F", Active: "F", Failed: "F", Ticket: "R" } as const;

/** The bit of the diagnostic register for an answer that has not come. */
const NO_REPLY = 1 << 21;

export interface ExchangeBox extends Tools, Pick<FBoxContext, "onStart" | "reject" | "reference" | "perFile"> {
  readonly inputs: { readonly enable: string };
  readonly outputs: { readonly error: string };
  readonly statics: Readonly<Record<keyof typeof EXCHANGE_STATICS, string>> & { readonly Fs?: string };
  readonly adjust: {
    readonly station: number;
    readonly node: number;
    readonly address: number;
    readonly atStart?: number;
  };
}

/** What one kind of box does. */
export interface Transfer {
  /** Runs in each cycle in which the box asks for a transfer. */
  readonly sample?: FBoxCode;
  /** Ends with the STXM or SRXM. */
  start(channel: number): FBoxCode;
  /** Runs when the transfer has succeeded. */
  readonly store?: FBoxCode;
}

interface Route {
  readonly channel: number;
  readonly partner: string;
  readonly master: MasterStatics;
  readonly station: StationStatics | undefined;
}

export function exchange(box: ExchangeBox, transfer: Transfer): FBoxCode {
  const route = box.reference && findRoute(box, box.reference);
  if (!route || !requireSet(box, { address: box.adjust.address })) return false;
  const { Asked, Queued, Active, Failed, Ticket, Fs: button } = box.statics;
  const { Dia, Next, Turn, Refused } = route.master;
  const isOpen = route.station ? `ANH ${route.station.Open}` : false;
  const isIdle = `ANL ${Dia}+${TBSY}`;
  const lostTurn = [compare(Ticket, "<", Turn), "JR H lost", compare(Ticket, ">=", Next), "lost:"];
  const drawTicket = [`COPY ${Next}, ${Ticket}`, `INC ${Next}`, setBit(Queued, true)];
  box.onStart([Asked, Queued, Active, Failed].map((flag) => setBit(flag, false)));
  if (button) box.onStart(setBit(button, box.adjust.atStart === 1));
  const isAsked: FBoxCode = [`STH ${box.inputs.enable}`, button ? [`ORH ${button}`, `RES ${button}`] : false];
  return [
    when(box, [isAsked, `SET ${Asked}`], transfer.sample ?? false),
    when(box, `STH ${Queued}`, [lostTurn, `SET ${Asked}`, `RES ${Queued}`, `RES ${Active}`]),
    when(box, [`STH ${Active}`, isIdle], finish(box, route, transfer)),
    when(box, [`STH ${Asked}`, `ANL ${Queued}`, `ANL ${Refused}`, isOpen], drawTicket),
    when(
      box,
      [`STH ${Queued}`, `ANL ${Active}`, isIdle, isOpen],
      when(box, compare(Ticket, "=", Turn), start(box, route, transfer)),
    ),
    [
      `STH ${Failed}`,
      `ORH ${Refused}`,
      route.station ? `ORH ${route.station.Lost}` : false,
      `OUT ${box.outputs.error}`,
    ],
  ];
}

function findRoute(box: ExchangeBox, reference: FBoxInstance): Route | undefined {
  const station = reference.macro === STATION_MACRO ? reference : undefined;
  const master = station ? station.reference : reference;
  if (!master || (!station && !requireSet(box, { station: box.adjust.station }))) return undefined;
  // A station box reports its own faults.
  const partner = station
    ? partnerValue(
        { reject: () => undefined },
        master,
        station.adjust.node ?? 0,
        station.constants.station?.operand ?? 0,
      )
    : partnerValue(box, master, box.adjust.node, box.adjust.station);
  if (partner === undefined) return undefined;
  const watcher = station ?? box.perFile(watchedStations).get(stationKey(master, box.adjust.station));
  return {
    channel: master.adjust.channel ?? 0,
    partner,
    master: master.statics as MasterStatics,
    station: watcher?.statics as StationStatics | undefined,
  };
}

function start({ statics }: ExchangeBox, { channel, partner, master, station }: Route, transfer: Transfer): FBoxCode {
  return [
    [`LD ${master.Partner}, ${partner}`, `LD ${master.DiaReg}, 0`],
    transfer.start(channel),
    ["ACC H", `SET ${statics.Active}`, `RES ${statics.Asked}`, `RES ${master.Unused}`],
    station ? `SET ${station.Busy}` : false,
  ];
}

function finish(box: ExchangeBox, { master, station }: Route, transfer: Transfer): FBoxCode {
  const { Queued, Active, Failed } = box.statics;
  return [
    [copyBit(`${master.Dia}+${NEXE}`, Failed), `SET ${master.Failed}`],
    when(box, `STL ${Failed}`, transfer.store ?? false),
    `OR ${master.Faults}, ${master.DiaReg}, ${master.Faults}`,
    station ? judgeStation(box, master, station) : false,
    [`INC ${master.Turn}`, "ACC H", `RES ${Queued}`, `RES ${Active}`, `RES ${master.Unused}`],
  ];
}

/** A station that refuses a transfer is there all the same. */
function judgeStation(box: ExchangeBox, { DiaReg }: MasterStatics, station: StationStatics): FBoxCode {
  const { Open, Busy, Online, Lost, LostAt } = station;
  const silence = box.register();
  return [
    [`AND ${DiaReg}, ${box.number(NO_REPLY)}, ${silence}`, compare(silence, "<>", "K 0"), `ANH ${box.statics.Failed}`],
    [`OUT ${Lost}`, `RES ${Open}`, "ACC C", `OUT ${Online}`],
    [readMilliseconds(LostAt), setBit(Busy, false)],
  ];
}
