import { once } from "node:events";
import { acceptTcp, type Connection, openFailure } from "@pcd-sdk/sbus/internal";
import { encodeFrame, type Frame } from "../protocol/frames.ts";
import type { Pdu } from "../protocol/pdu.ts";
import { Receiver } from "./receiver.ts";
import { type ModbusUrl, type SocketUrl, withPort } from "./url.ts";
import { createUdpSocket, createWire } from "./wire.ts";

/** A socket or port on which a server answers. */
export interface ModbusListener {
  readonly url: string;
  close(): Promise<void>;
}

/** Undefined is silence. */
export type AnswerFrame = (frame: Frame) => Pdu | undefined;

type OnError = (error: unknown) => void;

export async function openModbusListener(
  url: ModbusUrl,
  answer: AnswerFrame,
  onError: OnError = () => undefined,
): Promise<ModbusListener> {
  try {
    if (url.kind === "serial") return await listenOnPort(url, answer, onError);
    return await (url.kind === "tcp" ? listenOnTcp : listenOnUdp)(url, answer, onError);
  } catch (error) {
    throw openFailure(url.text, error);
  }
}

function answering(url: ModbusUrl, answer: AnswerFrame, send: (bytes: Uint8Array) => void): Receiver {
  return new Receiver(url, "requests", (frame) => {
    const pdu = answer(frame);
    if (pdu) send(encodeFrame(url.framing, { ...frame, pdu }));
  });
}

async function listenOnPort(url: ModbusUrl, answer: AnswerFrame, onError: OnError): Promise<ModbusListener> {
  const receiver = answering(url, answer, (bytes) => wire.write(bytes));
  const wire: Connection = createWire(url, {
    data: (bytes) => receiver.receive(bytes),
    lost(cause) {
      receiver.reset();
      onError(cause);
    },
  });
  await wire.open();
  return { url: url.text, close: () => wire.close().then(() => receiver.reset()) };
}

async function listenOnTcp(url: ModbusUrl & SocketUrl, answer: AnswerFrame, onError: OnError): Promise<ModbusListener> {
  const { port, close } = await acceptTcp(url.text, url, onError, (send, socket) => {
    const receiver = answering(url, answer, send);
    const data = (bytes: Uint8Array): void => {
      receiver.receive(bytes);
      if (receiver.isLost) socket.destroySoon();
    };
    return { data, reset: () => receiver.reset() };
  });
  return { url: withPort(url, port), close };
}

async function listenOnUdp(url: ModbusUrl & SocketUrl, answer: AnswerFrame, onError: OnError): Promise<ModbusListener> {
  const socket = createUdpSocket(url);
  try {
    socket.bind(url.port, url.host);
    await once(socket, "listening");
  } catch (error) {
    socket.close();
    throw error;
  }
  socket.on("error", onError);
  socket.on("message", (bytes, { address, port }) => {
    if (port !== 0) answering(url, answer, (reply) => socket.send(reply, port, address)).receive(bytes);
  });
  let closing: Promise<void> | undefined;
  return {
    url: withPort(url, socket.address().port),
    close: () => (closing ??= new Promise((resolve) => socket.close(resolve))),
  };
}
