import { sameBytes } from "@pcd-sdk/core/internal";
import type { StreamServer } from "../line/line-server.ts";
import type { Reply, Telegram } from "../protocol/telegram.ts";
import type { Serve } from "../transport/transport.ts";
import type { Bus } from "./bus.ts";
import {
  CONTROL,
  emptyAnswer,
  encodeFdl,
  FDL_BROADCAST,
  type FdlFrame,
  type FdlMessage,
  FdlReader,
  isRequest,
  isService,
} from "./frames.ts";
import { replyMessage, telegramIn } from "./payload.ts";

interface Pending {
  readonly data: Uint8Array;
  reply?: Reply;
}

/** A passive station. Where a reply is not ready within the slot time, as behind a gateway, the master asks again. */
export function serveFdl(address: number, bus: Bus, serve: Serve, write: (frame: Uint8Array) => void): StreamServer {
  const reader = new FdlReader(bus.slotMs / 2);
  const pendingByMaster = new Map<number, Pending>();
  let timer: NodeJS.Timeout | undefined;

  function exchange(request: FdlMessage, telegram: Telegram): FdlFrame {
    const earlier = pendingByMaster.get(request.from);
    const pending: Pending = earlier && sameBytes(earlier.data, request.data) ? earlier : { data: request.data };
    if (pending !== earlier) {
      pendingByMaster.set(request.from, pending);
      serve(telegram, (reply) => {
        pending.reply = reply;
      });
    }
    const ends = { master: request.from, slave: address, sap: bus.sap };
    return pending.reply ? replyMessage(pending.reply, telegram, ends) : { kind: "short-ack" };
  }

  function answer(request: FdlMessage): FdlFrame | undefined {
    const telegram = telegramIn(request, bus.sap);
    if (request.to === FDL_BROADCAST || isService(request, CONTROL.sendWithoutAck)) {
      if (telegram) serve(telegram, () => undefined);
      return undefined;
    }
    if (isService(request, CONTROL.status)) return emptyAnswer(request, CONTROL.passiveStation);
    if (telegram && isService(request, CONTROL.sendAndRequest)) return exchange(request, telegram);
    return emptyAnswer(request, CONTROL.sapNotActive);
  }

  return {
    data(bytes) {
      for (const frame of reader.push(bytes, performance.now())) {
        // The bus has moved on, so an answer that is still waiting would collide.
        clearTimeout(timer);
        if (frame.kind !== "message" || !isRequest(frame) || (frame.to !== address && frame.to !== FDL_BROADCAST))
          continue;
        const response = answer(frame);
        if (response) timer = setTimeout(write, Math.ceil(bus.answerMs), encodeFdl(response));
      }
    },
    reset() {
      clearTimeout(timer);
      pendingByMaster.clear();
    },
  };
}
