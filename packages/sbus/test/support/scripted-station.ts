import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createStation, FRAMINGS } from "@pcd-sdk/sbus";
import { onTestFinished } from "vitest";
import { createPlant, sequence } from "./plant.ts";

/** Station 10 on loopback UDP, whose R n holds n. `script` decides what is sent back, and when. */
export async function scriptedStation(script) {
  const plant = createPlant();
  plant.media.R.set(sequence(16_384));
  const station = createStation(plant, { station: 10 });
  const socket = createSocket("udp4");
  const heard = [];
  socket.on("message", (datagram, sender) => {
    const telegram = FRAMINGS.ether.decodeRequest(datagram);
    heard.push({ ...telegram, port: sender.port });
    const sendRaw = (bytes) => socket.send(bytes, sender.port, sender.address);
    const send = (reply = station.answer(telegram)) => sendRaw(FRAMINGS.ether.encodeReply(reply, telegram));
    script({ telegram, count: heard.length, send, sendRaw, execute: () => station.answer(telegram) });
  });
  socket.bind(0, "127.0.0.1");
  await once(socket, "listening");
  onTestFinished(() => new Promise((resolve) => socket.close(resolve)));
  return { url: `udp://127.0.0.1:${socket.address().port}?station=10`, heard, plant };
}
