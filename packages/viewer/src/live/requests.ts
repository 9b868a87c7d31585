import type { IncomingMessage } from "node:http";
import { PcdError, type Value } from "@pcd-sdk/core";
import type { Requests } from "./protocol.ts";
import type { Session } from "./session.ts";

type Body = Readonly<Record<string, unknown>>;
type Answer<Name extends keyof Requests> = Requests[Name][1];
type Handlers = { [Name in keyof Requests]: (session: Session, body: Body) => Answer<Name> | Promise<Answer<Name>> };

const MAX_BODY_BYTES = 16_384;
const MAX_KEYS = 1000;
const MAX_TEXT = 200;

const isText = (value: unknown): value is string => typeof value === "string" && value.length <= MAX_TEXT;
const isNumber = (value: unknown): value is number => typeof value === "number";
const isValue = (value: unknown): value is Value => typeof value === "boolean" || isNumber(value);
const isKeys = (value: unknown): value is string[] =>
  Array.isArray(value) && value.length <= MAX_KEYS && value.every(isText);

function badRequest(message: string): PcdError {
  return new PcdError("viewer/bad-request", message);
}

function field<Type>(body: Body, name: string, fits: (value: unknown) => value is Type): Type {
  const value = body[name];
  if (fits(value)) return value;
  throw badRequest(`The request has no valid ${name}`);
}

const HANDLERS: Handlers = {
  overview: (session) => session.overview,
  picture: (session, body) => session.picture(field(body, "picture", isNumber)),
  search: (session, body) => session.search(field(body, "text", isText)),
  snapshot: (session, body) =>
    session.snapshot(field(body, "keys", isKeys), "picture" in body ? field(body, "picture", isNumber) : undefined),
  async write(session, body) {
    const value = "text" in body ? field(body, "text", isText) : field(body, "value", isValue);
    await session.write(field(body, "key", isText), value);
    return null;
  },
  async control(session, body) {
    await session.control(field(body, "action", isText));
    return null;
  },
  speed(session, body) {
    session.setSpeed(field(body, "speed", isNumber));
    return null;
  },
};

function parseBody(text: string): Body {
  try {
    const body: unknown = JSON.parse(text);
    if (typeof body === "object" && body !== null) return body as Body;
  } catch {
    // Refused below, like any other text that is not an object.
  }
  throw badRequest("The body must be a JSON object");
}

async function readBody(request: IncomingMessage): Promise<Body> {
  // A form of another site cannot send this type.
  if (!/^application\/json\b/.test(request.headers["content-type"] ?? "")) throw badRequest("The body must be JSON");
  // Node.js reads no further than the stated length.
  if (!(Number(request.headers["content-length"]) <= MAX_BODY_BYTES)) {
    throw badRequest(`The body must state its length, of at most ${MAX_BODY_BYTES} bytes`);
  }
  return parseBody(Buffer.concat(await request.toArray()).toString("utf8"));
}

export async function answerRequest(session: Session, name: string, request: IncomingMessage): Promise<unknown> {
  if (!Object.hasOwn(HANDLERS, name)) throw badRequest("There is no such request");
  return HANDLERS[name as keyof Requests](session, await readBody(request));
}
