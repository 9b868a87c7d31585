import type { Failure, Requests } from "../../src/live/protocol.ts";
import { announce, byId } from "../dom.ts";

const TIMEOUT_MS = 30_000;

/** Rejects with a sentence for the user. The address is relative, so it carries the token. */
export async function request<Name extends keyof Requests>(
  name: Name,
  body: Requests[Name][0],
): Promise<Requests[Name][1]> {
  const response = await fetch(name, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(body),
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch(() => {
    throw new Error("The server of this page does not answer");
  });
  const answer: unknown = await response.json();
  if (!response.ok) throw new Error((answer as Failure).message);
  return answer as Requests[Name][1];
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function showMessage(text: string): void {
  announce(byId("message"), text);
}

/** Sends a change, shows why it failed if it does, and returns whether it succeeded. */
export async function change<Name extends "write" | "control" | "speed">(
  name: Name,
  body: Requests[Name][0],
): Promise<boolean> {
  try {
    await request(name, body);
    showMessage("");
    return true;
  } catch (error) {
    showMessage(reasonOf(error));
    return false;
  }
}
