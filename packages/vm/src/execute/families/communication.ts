import { setError } from "../../machine/exceptions.ts";
import type { Handler, Handlers } from "../operations.ts";

const absentChannel: Handler = (machine, _operands, { instruction }) =>
  setError(machine, `${instruction.info.mnemonic} needs a channel, and the virtual PCD is not connected to one`);

export const COMMUNICATION_HANDLERS = {
  SASI: absentChannel,
  SASII: absentChannel,
  SRXD: absentChannel,
  STXD: absentChannel,
  STXT: absentChannel,
  STXM: absentChannel,
  SRXM: absentChannel,
  STXMI: absentChannel,
  SRXMI: absentChannel,
  SICL: absentChannel,
  SOCL: absentChannel,
  SCON: absentChannel,
  SCONI: absentChannel,
} satisfies Handlers;
