import { F, R } from "@pcd-sdk/core";
import { expect } from "vitest";
import { createFupla, defineSymbol, fbox } from "../../../src/index.ts";
import { runPages } from "../../support/run-pages.ts";
import type { Behaviours } from "../bench.ts";

const text = (name: string, content: string) => defineSymbol(name, "TEXT", { text: `"${content}"` });
const FIELDS = ["server", "user", "password", "sender", "to1", "to2", "to3", "to4", "to5"] as const;
const [ENABLE, BUSY, ERROR, ERROR_NUMBER] = [F(0), F(1), F(2), R(0)];
const SENDERS = [
  { send: F(10), busy: F(11), body: "Level $R0005 at $H", file: "" },
  { send: F(20), busy: F(21), body: "", file: "log.csv" },
];

/** A mailer named Post with a delay of 1 s, and a box for each of its first two recipients. */
function openPost(adjust: Record<string, number> = {}) {
  const constants = Object.fromEntries(FIELDS.map((key) => [key, text(`Post_${key}`, `the ${key}`)]));
  const document = createFupla("Mail.fup")
    .page("Mailer", (page) => {
      const options = { name: "Post", constants, adjust: { delay: 10, ...adjust } };
      const { busy, error, errorNumber } = page.add(fbox.mailer, { enable: ENABLE }, options);
      page.write(BUSY, busy);
      page.write(ERROR, error);
      page.write(ERROR_NUMBER, errorNumber);
    })
    .page("Mails", (page) => {
      for (const [n, { send, busy, body, file }] of SENDERS.entries()) {
        const fields = {
          subject: text(`Subject${n}`, `Fault ${n}`),
          body: text(`Body${n}`, body),
          file: text(`File${n}`, file),
        };
        const options = { name: `Mail${n}`, reference: "Post", constants: fields, adjust: { recipient: n + 1 } };
        page.write(busy, page.add(fbox.sendMail, { send }, options).busy);
      }
    })
    .build();
  const { plc, compiled } = runPages(document);
  expect(compiled.diagnostics).toEqual([]);
  plc.write(ENABLE, true);
  /** After each cycle: the mailer's busy and error, and the busy of each sender. */
  const watch = (cycles: number) =>
    Array.from({ length: cycles }, () => {
      plc.scan();
      return [BUSY, ERROR, ...SENDERS.map(({ busy }) => busy)].map((bit) => Number(plc.read(bit))).join("");
    });
  const recipients = () => plc.ipServices.outbox.map(({ to }) => to);
  return { plc, watch, recipients };
}

export const IP: Behaviours = {
  mailer: {
    "takes one mail after the other": () => {
      const { plc, watch, recipients } = openPost();
      for (const { send } of SENDERS) plc.write(send, true);
      expect(watch(6)).toEqual(["0011", "1011", "0001", "1001", "0000", "0000"]);
      expect(recipients()).toEqual(["the to1", "the to2"]);
    },
    "tries three times, and keeps its error until a mail gets through": () => {
      const { plc, watch, recipients } = openPost();
      plc.ipServices.setMailError(77);
      plc.write(SENDERS[0].send, true);
      expect(watch(3)).toEqual(["0010", "1010", "1110"]);
      plc.advance(2900);
      expect([watch(1), plc.read(ERROR_NUMBER)]).toEqual([["1110"], 77]);
      plc.advance(200);
      plc.ipServices.setMailError(0);
      plc.write(SENDERS[1].send, true);
      expect(watch(3)).toEqual(["0101", "1101", "0000"]);
      expect(recipients()).toEqual(["the to2"]);
    },
    "drops its mails while disabled, and sends those whose input is still high afterwards": () => {
      const { plc, watch, recipients } = openPost();
      for (const { send } of SENDERS) plc.write(send, true);
      plc.scan();
      plc.write(ENABLE, false);
      plc.write(SENDERS[0].send, false);
      expect([watch(2), plc.read("A.ComplexMail.Post.MailerLocked")]).toEqual([["0000", "0000"], true]);
      plc.write(ENABLE, true);
      plc.scan(10);
      expect(recipients()).toEqual(["the to2"]);
    },
    "gives an error for a recipient that does not exist": () => {
      const { plc, watch, recipients } = openPost();
      plc.write("A.Mail0.Recipient", 6);
      plc.write(SENDERS[0].send, true);
      expect([watch(2), recipients()]).toEqual([["0010", "0100"], []]);
    },
    "sends nothing with no attempts": () => {
      const { plc, watch, recipients } = openPost({ attempts: 0 });
      plc.write(SENDERS[0].send, true);
      expect([watch(2), recipients()]).toEqual([["0010", "0000"], []]);
    },
  },
  sendMail: {
    "fills in the texts as they are at the edge": () => {
      const { plc } = openPost();
      plc.write("A.ComplexMail.Post.IP_Port", 587);
      plc.write("R 5", 42);
      plc.write(SENDERS[0].send, true);
      plc.scan();
      plc.write("R 5", 43);
      plc.scan(10);
      expect(plc.ipServices.outbox).toEqual([
        {
          time: "2024-01-01T00:00:00",
          server: "the server",
          port: 587,
          user: "the user",
          from: "the sender",
          to: "the to1",
          subject: "Fault 0",
          body: "Level 42 at 00:00:00",
          priority: 1,
          html: false,
        },
      ]);
      expect(plc.history).toEqual([]);
    },
    "attaches a file, and need not log in": () => {
      const { plc } = openPost({ authenticate: 0 });
      plc.write(SENDERS[1].send, true);
      plc.scan(3);
      const [{ user, attachment }] = plc.ipServices.outbox;
      expect([user, attachment]).toEqual([undefined, "log.csv"]);
    },
  },
  queryName: {
    "shows the address, or an error until a query succeeds": (open) => {
      const bench = open({ constants: { name: text("Host", "Plant.example") } });
      bench.rows([[1], [0, 0, 0, 0, 0]], [[1], [0, 0, 0, 1, -1]], [[0], [0, 0, 0, 1, -1]]);
      bench.plc.ipServices.setHost("plant.example", "127.0.0.9");
      const address = 0x7f000009;
      bench.rows([[1], [0, address, 0, 1, -1]], [[1], [1, address, 0, 0, 0]], [[0], [0, address, 0, 0, 0]]);
    },
    "waits for a slow firmware, and ignores edges meanwhile": (open) => {
      const bench = open({ constants: { name: text("Host", "slow") } });
      const calls: string[] = [];
      bench.plc.registerSystemFunction(9, 7, (call) => {
        call.write(4, true);
        calls.push(`F ${call.parameters[4].value}`);
      });
      bench.rows([[1], [0, 0, 1, 0, 0]], [[0], [0, 0, 1, 0, 0]], [[1], [0, 0, 1, 0, 0]]);
      bench.plc.write(calls[0], false);
      bench.rows([[1], [0, 0, 0, 0, 1]], [[1], [0, 0, 0, 0, 1]]);
      expect(calls).toHaveLength(1);
    },
  },
};
