import { parseAddress, type Tag } from "@pcd-sdk/core";
import { decodeInstruction, INSTRUCTIONS, type InstructionInfo } from "@pcd-sdk/isa";
import { createPcdBackend, type VirtualPcd } from "@pcd-sdk/vm";
import { describe, expect, it } from "vitest";
import { publicDataMissing, readPublicData } from "../../../test/support/public-data.ts";
import { ARITHMETIC_BEHAVIOURS } from "./instructions/arithmetic.ts";
import type { Behaviour, Behaviours, Values } from "./instructions/behaviour.ts";
import { BIT_BEHAVIOURS } from "./instructions/bits.ts";
import { COMMUNICATION_BEHAVIOURS } from "./instructions/communication.ts";
import { FLOW_BEHAVIOURS } from "./instructions/flow.ts";
import { SPECIAL_BEHAVIOURS } from "./instructions/special.ts";
import { WORD_BEHAVIOURS } from "./instructions/words.ts";
import { withPartner } from "./network/support.ts";
import { cob, start } from "./support.ts";

const BEHAVIOURS: Behaviours = {
  ...BIT_BEHAVIOURS,
  ...WORD_BEHAVIOURS,
  ...ARITHMETIC_BEHAVIOURS,
  ...FLOW_BEHAVIOURS,
  ...SPECIAL_BEHAVIOURS,
  ...COMMUNICATION_BEHAVIOURS,
};
const INDEX = 3;

/** The X form with each marked address lowered by the index, which must come to the same. */
function codeFor({ indexed, base }: InstructionInfo, code: string) {
  if (!indexed) return code.replaceAll("*", "");
  const lowered = code.replace(/\* (\d+)/g, (_, address) => ` ${address - INDEX}`);
  return `SEI K ${INDEX} | ${lowered.replace(new RegExp(`\\b${base}\\b`), `${base}X`)}`;
}

function tagOf(name: string) {
  const [type, address, format] = name.replace("..", "").split(" ");
  return { ...parseAddress(type + address), ...(format && { format }) } as Tag;
}

function arrange(plc: VirtualPcd, given: Values) {
  for (const [name, value] of Object.entries(given)) {
    if (name === "clock") plc.clock = value as string;
    else if (name === "fed") plc.port(1).feed(value as string);
    else if (name === "cts") plc.port(1).cts = value as boolean;
    else plc.writeRange(tagOf(name), [value].flat() as number[]);
  }
}

function observe(plc: VirtualPcd, name: string, expected: unknown): unknown {
  const { accu, index, zero, positive, negative, error } = plc.debugger.registers;
  const flags = [zero && "Z", positive && "P", negative && "N", error && "E"].filter(Boolean).join("");
  const named: Values = { accu, index, flags, status: plc.status, clock: plc.clock, display: plc.display };
  if (name === "sent") return Buffer.from(plc.port(1).read()).toString("latin1");
  if (name === "dtr") return plc.port(1).dtr;
  if (name in named) return named[name];
  if (name === "after power cycle") {
    plc.powerCycle();
    return observeAll(plc, expected as Values);
  }
  if (name.startsWith("remote R")) {
    const address = Number(name.split(" ")[2]);
    return createPcdBackend(plc).writeMedia({ command: "writeMedia", type: "R", address, values: [1] });
  }
  if (name.startsWith("DB")) return plc.readDataBlock(name);
  if (name.startsWith("TEXT")) return plc.readText(name);
  return Array.isArray(expected) ? plc.readRange(tagOf(name), expected.length) : plc.read(tagOf(name));
}

function observeAll(plc: VirtualPcd, expected: Values) {
  return Object.fromEntries(Object.entries(expected).map(([name, value]) => [name, observe(plc, name, value)]));
}

function check(info: InstructionInfo, behaviour: Behaviour) {
  const { code, given = {}, expected, blocks = "", data, ms = 10, partner } = behaviour;
  const plc = start(cob(codeFor(info, code)) + blocks, {}, data);
  const words = plc.program.code;
  expect(words.some((_, line) => decodeInstruction(words, line)?.info === info)).toBe(true);
  arrange(plc, given);
  const network = partner && withPartner(plc);
  if (network) arrange(network.device("Partner"), partner.given);
  (network ?? plc).advance(ms);
  if (network) expect(observeAll(network.device("Partner"), partner.expected), code).toEqual(partner.expected);
  const { fault, ...values } = expected;
  expect(
    plc.history.map((entry) => entry.message),
    code,
  ).toEqual(fault ? [expect.stringMatching(fault as RegExp)] : []);
  expect(observeAll(plc, values), code).toEqual(values);
}

describe("each row of the instruction table has its behaviour", () => {
  it.each(INSTRUCTIONS)("$mnemonic", (info) => {
    const behaviours = (BEHAVIOURS[info.base] ?? []).filter(({ code }) => !info.indexed || code.includes("*"));
    expect(behaviours, `${info.mnemonic} has no behaviour test`).not.toHaveLength(0);
    for (const behaviour of behaviours) check(info, behaviour);
  });
});

describe("the status flags", () => {
  const alone = (info: InstructionInfo) =>
    BEHAVIOURS[info.base]?.find(
      ({ code, expected, blocks }) => !blocks && code.startsWith(info.base) && !code.includes("|") && !expected.fault,
    );
  const rows = INSTRUCTIONS.filter((info) => !info.indexed && info.condition === "none" && alone(info));

  it.each(rows)("$mnemonic changes only those that the table names", (info) => {
    const { code, given = {}, data } = alone(info) as Behaviour;
    const plc = start(cob(codeFor(info, code)), {}, data);
    arrange(plc, given);
    plc.debugger.setRegisters({ error: true, negative: true });
    plc.scan();
    const { error, negative } = plc.debugger.registers;
    expect(error).toBe(!info.flags.includes("E"));
    if (!info.flags.includes("N")) expect(negative).toBe(true);
  });
});

describe.skipIf(publicDataMissing)("FFP", () => {
  it("agrees with the public vectors, to IEEE double and back", () => {
    const { values } = JSON.parse(new TextDecoder().decode(readPublicData("sbus/vectors.json"))).ffp;
    expect(values).not.toHaveLength(0);
    for (const { input, hex, exact } of values) {
      const plc = start(cob("SYSWR 7000, R 0 | EFPD R 0, R 2 | DFPE R 4, R 6 | SYSWR 7001, R 6"));
      const word = Number.parseInt(hex, 16) | 0;
      arrange(plc, { "R 0": word, "R 4 double": input });
      plc.scan();
      expect([plc.read(tagOf("R 2 double")), plc.read("R 6")], hex).toEqual([exact, word]);
    }
  });
});
