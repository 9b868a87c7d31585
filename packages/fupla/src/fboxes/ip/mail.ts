import { defineFBox } from "../define.ts";
import type { ConstantOperand, FBoxCode, FBoxConstant, FBoxContext, FBoxInstance, FBoxShared } from "../definition.ts";
import { compare, copyBit, isWithin, risingEdge, setBit, type Tools, when } from "../snippets.ts";
import { COPY_TEXT, SEND_MAIL } from "./firmware.ts";

const FAMILY = { family: "Communication Email", version: 104300, evidence: "compared", cyclic: true } as const;
const RECIPIENTS = ["to1", "to2", "to3", "to4", "to5"] as const;
const FLAG_COUNT = 10;
const NO_TEXT = -1;
/** Probably a timeout. PG5's build passes the short one when it logs in for any recipient but the first. */
const PATIENCE = { long: "K 120", short: "K 30" } as const;

/** The firmware sends one mail at a time, whichever mailer it comes from. */
const FIRMWARE_TAKEN = "A.Mail.MailerWorks";
const FIRMWARE_LOCK: FBoxShared = {
  name: "mail",
  symbols: { [FIRMWARE_TAKEN]: "F" },
  code: ["$INIT", setBit(FIRMWARE_TAKEN, false), "$ENDINIT"],
};

/** The elements of a mailer's variables `Flags` and `Register`. Those in capitals are PG5's system symbols. */
const FLAGS = {
  TDIA: 0,
  TBSY: 1,
  NEXE: 2,
  DoInit: 3,
  Busy: 4,
  MailerWorks: 5,
  awaitsAnswer: 6,
  MailerLocked: 7,
  hasFirmware: 8,
} as const;
const REGISTERS = { DREG: 0, MyPriority: 1, subject: 2, body: 3, To: 4, Content: 5, file: 6 } as const;

type Mailer = Readonly<Record<keyof typeof FLAGS | keyof typeof REGISTERS, string>>;

function mailerOf({ Flags, Register }: FBoxInstance["statics"]): Mailer {
  return Object.fromEntries([
    ...Object.entries(FLAGS).map(([name, index]) => [name, `${Flags}+${index}`]),
    ...Object.entries(REGISTERS).map(([name, index]) => [name, `${Register}+${index}`]),
  ]);
}

/** PG5 also has symbols for the numbers of internal texts, which mean nothing in another build. */
function publishMailer(
  box: Pick<FBoxContext, "name" | "publish">,
  { statics, constants, adjust }: Pick<FBoxInstance, "statics" | "constants" | "adjust">,
): void {
  const symbols = {
    ...Object.fromEntries(Object.entries(mailerOf(statics)).filter(([key]) => /^[A-Z]/.test(key))),
    ...Object.fromEntries(RECIPIENTS.map((key, n) => [`To${n + 1}`, constants[key]?.operand])),
    Sender: constants.sender?.operand,
    IP_Port: statics.Port,
    LenSubject: adjust.subjectLength,
    LenText: adjust.bodyLength,
  };
  for (const [name, operand = ""] of Object.entries(symbols)) {
    box.publish(`A.ComplexMail.${box.name}.${name}`, operand, name === "TDIA" ? FLAG_COUNT : undefined);
  }
}

function textField(label: string): FBoxConstant {
  return { notation: `${label}_Dx`, accepts: ["TEXT"] };
}

function hasFailed({ TDIA, NEXE }: Mailer): FBoxCode {
  return [`STH ${TDIA}`, `ORH ${NEXE}`];
}

function copyText(box: Tools, { operand }: ConstantOperand, target: string): FBoxCode {
  return `CSF ${COPY_TEXT}, ${operand}, ${target}, ${box.register()}, ${box.register()}`;
}

const mailer = defineFBox({
  ...FAMILY,
  macro: "_CWM_CINIT",
  title: "Mailer",
  face: "AMail Init",
  width: 17,
  behaviour:
    "Hands the mails of the boxes that refer to it to the firmware, one at a time. A failed attempt sets `error` and is repeated after the delay; a mail that gets through resets it. `errorNumber` is the firmware's. While `enable` is low, all waiting mails are dropped.",
  inputs: { enable: "En_B" },
  outputs: { busy: "Busy_B", error: "Err_B", errorNumber: "ErrNum_I" },
  constants: {
    server: textField("SMTP"),
    user: textField("Name"),
    password: textField("Pwd"),
    sender: textField("Sender"),
    to1: textField("To1"),
    to2: textField("To2"),
    to3: textField("To3"),
    to4: textField("To4"),
    to5: textField("To5"),
  },
  statics: {
    LED: "F",
    Port: "R",
    Flags: `${FLAG_COUNT}F`,
    Register: "7R",
    Texts: "2^X",
    Retrys: "R",
    Delay: "R",
    Count: "R",
    TimerDly: "T",
    UseAuth: "F",
  },
  adjust: {
    port: { name: "Port", index: 0, default: 25, summary: "The server's port" },
    authenticate: {
      name: "UseAuth",
      index: 0,
      default: 1,
      min: 0,
      max: 1,
      format: "%s",
      summary: "1 logs in with `user` and `password`",
    },
    subjectLength: {
      name: "LenSubj",
      default: 40,
      min: 20,
      max: 3072,
      summary: "The room for a subject, in characters",
    },
    bodyLength: { name: "LenText", default: 80, min: 40, max: 3072, summary: "The room for a body, in characters" },
    attempts: { name: "Retrys", index: 0, default: 3, min: 0, max: 10, summary: "The attempts for each mail" },
    delay: {
      name: "Delay",
      index: 0,
      default: 600,
      format: "%1p",
      summary: "The wait after a failed attempt, in 0.1 s",
    },
  },
  generate({ inputs, outputs, constants, statics, adjust, ...box }) {
    const { LED, Port, Texts, Retrys, Delay, Count, TimerDly, UseAuth } = statics;
    const mail = mailerOf(statics);
    const hasRun = box.memory("F");
    box.share(FIRMWARE_LOCK);
    box.fill(Texts, `"@L", ${mail.subject}.04`);
    box.fill(`${Texts}+1`, `"@L", ${mail.body}.04`);
    if (box.name) publishMailer(box, { statics, constants, adjust });

    const call = (recipient: string, login: readonly (string | number)[]): FBoxCode => {
      const server = [Port, constants.server.operand, ...login];
      const content = [mail.MyPriority, Texts, `${Texts}+1`, mail.Content, mail.file];
      return `CSF ${[SEND_MAIL, ...server, mail.TDIA, mail.DREG, constants.sender.operand, recipient, ...content].join(", ")}`;
    };
    const callFor = (key: (typeof RECIPIENTS)[number]): FBoxCode => {
      const { user, password, [key]: recipient } = constants;
      const login = [key === "to1" ? PATIENCE.long : PATIENCE.short, user.operand, password.operand];
      return when(
        box,
        `STH ${UseAuth}`,
        call(recipient.operand, login),
        call(recipient.operand, [PATIENCE.long, NO_TEXT, NO_TEXT]),
      );
    };
    const finish = [
      [setBit(FIRMWARE_TAKEN, false), `OUT ${mail.MailerWorks}`, `OUT ${mail.awaitsAnswer}`, `OUT ${mail.hasFirmware}`],
      `COPY ${Retrys}, ${Count}`,
    ];
    const send = [
      RECIPIENTS.map((key, n) => when(box, compare(mail.To, "=", `K ${n + 1}`), callFor(key))),
      [setBit(FIRMWARE_TAKEN, true), `OUT ${mail.hasFirmware}`, `OUT ${mail.awaitsAnswer}`],
      `DEC ${Count}`,
    ];
    const attempt = when(
      box,
      compare(Count, ">", "K 0"),
      when(box, isWithin(box, mail.To, "K 1", `K ${RECIPIENTS.length}`), send, [setBit(LED, true), finish]),
      finish,
    );
    const takeAnswer = when(
      box,
      [hasFailed(mail), `OUT ${LED}`],
      [setBit(mail.awaitsAnswer, false), `COPY ${Delay}, ${TimerDly}`],
      finish,
    );
    const mayAttempt = [
      [`STH ${mail.hasFirmware}`, `ANL ${TimerDly}`],
      [`ORH ${mail.MailerWorks}`, `ANL ${FIRMWARE_TAKEN}`, `ANL ${TimerDly}`],
    ];
    const work = when(
      box,
      `STH ${mail.awaitsAnswer}`,
      when(box, `STL ${mail.TBSY}`, takeAnswer),
      when(box, mayAttempt, attempt),
    );
    const reset = [finish, setBit(LED, false), `LD ${mail.DREG}, 0`];
    box.onStart([reset, setBit(mail.TDIA, false), `OUT ${mail.TBSY}`, `OUT ${mail.NEXE}`]);
    return [
      [`STL ${hasRun}`, `OUT ${mail.DoInit}`, `SET ${hasRun}`],
      when(box, [`STL ${inputs.enable}`, `OUT ${mail.MailerLocked}`], reset, work),
      [copyBit(mail.hasFirmware, outputs.busy), copyBit(LED, outputs.error)],
      `COPY ${mail.DREG}, ${outputs.errorNumber}`,
    ];
  },
});

const sendMail = defineFBox({
  ...FAMILY,
  macro: "_CWM_SEND_CMAIL",
  title: "Send mail",
  face: "AMail Send",
  width: 16,
  references: [mailer.macro],
  behaviour:
    "When `send` rises, fills in the fields of `subject` and `body`, and gives the mail to the mailer as soon as that is free. `busy` is high until the mail is sent or given up, and edges meanwhile are ignored. An input that is high when the mailer is enabled counts as an edge. A `file` that is not empty is passed on as the attachment, which could not be compared.",
  inputs: { send: "Send_EB" },
  outputs: { busy: "Busy_B" },
  constants: { subject: textField("Subject"), body: textField("Text"), file: textField("File") },
  statics: { To: "R", LED: "F", Flags: "3F", Texts: "2^X", Priority: "R" },
  adjust: {
    recipient: { name: "To", index: 0, default: 1, min: 1, max: 5, summary: "Which of the mailer's recipients" },
    priority: { name: "Priority", index: 0, default: 1, min: 1, max: 5, summary: "1 is the most urgent" },
    format: {
      name: "Format",
      default: 0,
      min: 0,
      max: 1,
      format: "%s",
      assumed: true,
      summary: "0 is plain text, 1 HTML",
    },
  },
  generate({ inputs, outputs, constants, statics: { To, LED, Flags, Texts, Priority }, adjust, reference, ...box }) {
    if (reference === undefined) return [];
    const mail = mailerOf(reference.statics);
    const [isWaiting, isPosted, edge] = [Flags, `${Flags}+1`, `${Flags}+2`];
    const body = `${Texts}+1`;
    box.fill(Texts, '""', reference.adjust.subjectLength);
    box.fill(body, '""', reference.adjust.bodyLength);
    const write = [
      copyText(box, constants.subject, Texts),
      copyText(box, constants.body, body),
      setBit(isWaiting, true),
    ];
    const post = [
      [`COPY ${To}, ${mail.To}`, `COPY ${Priority}, ${mail.MyPriority}`, `LD ${mail.Content}, ${adjust.format}`],
      [
        `LD ${mail.subject}, ${Texts}`,
        `LD ${mail.body}, ${body}`,
        `LD ${mail.file}, ${constants.file.isBlank ? NO_TEXT : constants.file.operand}`,
      ],
      [setBit(isPosted, true), `OUT ${mail.MailerWorks}`],
    ];
    const done = [hasFailed(mail), `OUT ${LED}`, setBit(isWaiting, false), `OUT ${isPosted}`];
    const work = [
      when(box, `STL ${isWaiting}`, when(box, risingEdge(inputs.send, edge), write)),
      when(box, [`STH ${isWaiting}`, `ANL ${mail.MailerWorks}`], when(box, `STH ${isPosted}`, done, post)),
    ];
    const reset = [setBit(isWaiting, false), `OUT ${isPosted}`, `OUT ${edge}`, `OUT ${LED}`];
    box.onStart(reset);
    return [when(box, `STH ${mail.MailerLocked}`, reset, work), copyBit(isWaiting, outputs.busy)];
  },
});

export const MAIL = { mailer, sendMail };
