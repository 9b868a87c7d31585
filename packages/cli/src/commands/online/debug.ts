import { type BreakpointSpec, type CodeLocation, PcdError, parseAddress, parseValue } from "@pcd-sdk/core";
import type { DebugState, RemoteDebugger } from "@pcd-sdk/online";
import type { Client } from "@pcd-sdk/sbus";
import type { Command } from "commander";
import { parseAssignment } from "../../assignment.ts";
import type { CommandDefinition } from "../../command.ts";
import { findTimeBase } from "../../running-program.ts";
import { addOnlineCommand, withStation } from "./station.ts";

export const debugCommand: CommandDefinition = (pcd, context) => {
  const debug = pcd.command("debug").description("step through the program of a virtual PCD over S-Bus");
  /** Each command ends by showing where the PCD stands. */
  const add = (
    usage: string,
    description: string,
    work: (remote: RemoteDebugger, args: string[], client: Client) => Promise<unknown>,
  ): void => {
    const command: Command = addOnlineCommand(debug, usage, description).action(() => {
      const [url = "", ...args] = command.args;
      return withStation(url, command.opts(), context, async (client, { createRemoteDebugger }) => {
        const remote = createRemoteDebugger(client, { signal: context.signal });
        await work(remote, args, client);
        const state = await remote.readState();
        context.output.result(state, formatState(state));
      });
    });
  };
  add("status <url>", "show the next instruction, the registers and the breakpoints", async () => undefined);
  add("step <url>", "run one instruction", (remote) => remote.step());
  add("step-over <url>", "run one instruction, and all that it calls", (remote) => remote.stepOver());
  add("step-out <url>", "run to the end of the block", (remote) => remote.stepOut());
  add("resume <url>", "run, and wait for a breakpoint if one is set", (remote) => remote.resume());
  add(
    "break <url> <where>",
    "stop at main.src:12, at a program line, or when R100>=5 comes true",
    async (remote, [where = ""], client) =>
      remote.addBreakpoint(parseBreakpoint(where, await findTimeBase([where], client, {}, context))),
  );
  add("clear <url> [id]", "remove a breakpoint, or all", (remote, [id]) =>
    id === undefined ? remote.clearBreakpoints() : remote.removeBreakpoint(parseNumber(id)),
  );
  add(
    "edit <url> <line> <instruction...>",
    "in Stop, replace the instruction at a program line",
    async (remote, [line = "", ...words]) => {
      const { before, after } = await remote.editInstruction(parseNumber(line), words.join(" "));
      context.output.note(`Program line ${line}: ${before} is now ${after}`);
    },
  );
};

function parseNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new PcdError("cli/invalid-argument", `"${text}" is not a whole number`);
}

function parseBreakpoint(text: string, timeBaseMs: number | undefined): BreakpointSpec {
  const is = (["<>", "<=", ">=", "=", "<", ">"] as const).find((comparison) => text.includes(comparison));
  if (is) {
    const [reference, value] = parseAssignment(text.replace(is, "="));
    return { reference, is, value: parseValue(value, parseAddress(reference), { timeBaseMs }) };
  }
  const colon = text.lastIndexOf(":");
  return colon < 0
    ? { programLine: parseNumber(text) }
    : { file: text.slice(0, colon), line: parseNumber(text.slice(colon + 1)) };
}

function formatState({ status, haltReason, instruction, callStack, registers, breakpoints }: DebugState): string {
  const flags = Object.entries(registers).map(([name, value]) => `${name}=${Number(value)}`);
  return [
    [status, haltReason, instruction && `next is ${instruction}`].filter(Boolean).join(": "),
    ...callStack.map((place) => `  at ${formatLocation(place)}`),
    flags.join(" "),
    ...breakpoints.map(
      ({ id, spec, hits }) => `breakpoint ${id}: ${Object.values(spec).join(" ")}, hit ${hits} time(s)`,
    ),
  ].join("\n");
}

function formatLocation({ programLine, block, file, line }: CodeLocation): string {
  return [`program line ${programLine}`, block && `${block.type} ${block.number}`, file && `${file}:${line}`]
    .filter(Boolean)
    .join(", ");
}
