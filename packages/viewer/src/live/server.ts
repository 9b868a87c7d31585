import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
import { isPcdError, PcdError, requireInteger } from "@pcd-sdk/core";
import { requireArgument } from "../arguments.ts";
import { LIVE_SCRIPT, LIVE_STYLES } from "../browser-assets.js";
import { admit, SECURITY_HEADERS } from "./guard.ts";
import type { Failure } from "./protocol.ts";
import { answerRequest } from "./requests.ts";
import type { Session } from "./session.ts";
import { SHELL } from "./shell.ts";

/** Where a live page is served. */
export interface ListenOptions {
  /** Default `127.0.0.1`. The page is not encrypted: on another address, whoever sees the traffic has the token. */
  readonly host?: string;
  /** Default 0, which picks a free one. */
  readonly port?: number;
}

/** A live page that is being served. */
export interface LivePage extends AsyncDisposable {
  /** With the token of this start. Whoever has it can do all that the page can. */
  readonly url: string;
  /** Ends the page. The PCD, its runner and a client go on. */
  close(): Promise<void>;
}

const TOKEN_BYTES = 16;
const MAX_CONNECTIONS = 128;
const REQUEST_TIMEOUT_MS = 10_000;
const STATUS_OF_CODE: Readonly<Record<string, number>> = { "viewer/forbidden": 403, "viewer/read-only": 403 };
const FILES: ReadonlyMap<string, readonly [type: string, content: string]> = new Map([
  ["", ["text/html", SHELL]],
  ["live.js", ["text/javascript", LIVE_SCRIPT]],
  ["live.css", ["text/css", LIVE_STYLES]],
]);

function send(response: ServerResponse, status: number, type: string, content: string): void {
  response.writeHead(status, { ...SECURITY_HEADERS, "content-type": `${type}; charset=utf-8` }).end(content);
}

function sendFailure(response: ServerResponse, error: unknown): void {
  const failure: Failure = isPcdError(error)
    ? { code: error.code, message: error.message }
    : { code: "", message: String(error) };
  // The rest of a refused body is not worth reading.
  response.setHeader("connection", "close");
  const status = isPcdError(error) ? (STATUS_OF_CODE[error.code] ?? 400) : 500;
  send(response, status, "application/json", JSON.stringify(failure));
}

async function respond(
  session: Session,
  path: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const file = FILES.get(path);
  if (request.method === "GET" && file) return send(response, 200, ...file);
  if (request.method !== "POST") return send(response, 404, "text/plain", "Not found");
  send(response, 200, "application/json", JSON.stringify(await answerRequest(session, path, request)));
}

export async function servePage(session: Session, { host = "127.0.0.1", port = 0 }: ListenOptions): Promise<LivePage> {
  // Node.js takes an empty host as every address.
  requireArgument(host.trim() !== "", "The host must not be empty");
  requireInteger("port", port, 0, 65_535);
  const token = randomBytes(TOKEN_BYTES).toString("hex");
  const server = createServer({ requestTimeout: REQUEST_TIMEOUT_MS }, async (request, response) => {
    try {
      await respond(session, admit(request, host, token), request, response);
    } catch (error) {
      sendFailure(response, error);
    }
  });
  server.maxConnections = MAX_CONNECTIONS;
  await once(server.listen(port, host), "listening").catch((cause: NodeJS.ErrnoException) => {
    const reason = cause.code === "EADDRINUSE" ? "the port is in use" : cause.message;
    throw new PcdError("viewer/cannot-listen", `The page cannot be served on ${host}:${port}: ${reason}`, { cause });
  });
  const close = (): Promise<void> => new Promise((resolve) => server.close(() => resolve()).closeAllConnections());
  const url = `http://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}/${token}/`;
  return { url, close, [Symbol.asyncDispose]: close };
}
