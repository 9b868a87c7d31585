import { timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { PcdError } from "@pcd-sdk/core";

/** Sent with every answer. The page may load and reach nothing but its own server, and nobody may frame it. */
export const SECURITY_HEADERS: Readonly<Record<string, string>> = {
  "content-security-policy": [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "connect-src 'self'",
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join("; "),
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "cache-control": "no-store",
};

function isToken(given: string, token: string): boolean {
  const [one, other] = [Buffer.from(given), Buffer.from(token)];
  return one.length === other.length && timingSafeEqual(one, other);
}

/** A site whose name has been pointed at this machine still sends its own name. The port may be that of a tunnel. */
function isOwnHost({ headers, socket }: IncomingMessage, listeningOn: string): boolean {
  const name = (headers.host ?? "")
    .toLowerCase()
    .replace(/:\d+$/, "")
    .replace(/^\[(.*)\]$/, "$1");
  return ["localhost", listeningOn.toLowerCase(), socket.localAddress?.replace(/^::ffff:/, "")].includes(name);
}

/** Returns what follows the token in the path, or throws `viewer/forbidden`. */
export function admit(request: IncomingMessage, listeningOn: string, token: string): string {
  const refuse = (reason: string): never => {
    throw new PcdError("viewer/forbidden", reason);
  };
  const { host, origin } = request.headers;
  if (!isOwnHost(request, listeningOn)) refuse("The request names another host");
  if (origin !== undefined && origin !== `http://${host}`) refuse("The request comes from another site");
  const [, given = "", path = ""] = /^\/([^/?]*)\/([^?]*)/.exec(request.url ?? "") ?? [];
  return isToken(given, token) ? path : refuse("Open the whole address that was printed when this page was started");
}
