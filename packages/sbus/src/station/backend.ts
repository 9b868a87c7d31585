import type { ExtensionHandler } from "../protocol/extension.ts";
import type { Identity, ProgramInfo } from "../protocol/identity.ts";
import type { CommandName, CommandRequest, CommandResult, HistoryLine } from "../protocol/messages.ts";

/** Carries out one command. Returning `false` or nothing, or throwing, answers with a NAK. */
export type CommandHandler<Name extends CommandName> = (
  request: CommandRequest<Name>,
) => CommandResult<Name> | false | undefined;

/** A handler for each command that the station does not answer by itself. One left out is refused. */
export type CommandHandlers = {
  readonly [Name in Exclude<CommandName, "multiMedia" | "readStationNumber" | "extension">]?: CommandHandler<Name>;
};

/**
 * The memory behind a station. Only the two media handlers are required. Requests arrive checked: counts are within
 * the telegram limits, and addresses within the largest CPU's media. A refused write must change nothing.
 */
export interface StationBackend extends CommandHandlers {
  readonly readMedia: CommandHandler<"readMedia">;
  readonly writeMedia: CommandHandler<"writeMedia">;
  /** Served as DBX 6. */
  readonly programInfo?: () => ProgramInfo | undefined;
  /** Served as system information 6. */
  readonly identity?: () => Identity;
  /** Served through `findHistory` and `readBytes`. */
  readonly history?: () => readonly HistoryLine[];
  /** While true, a password limits the station to the reduced protocol. */
  readonly isLocked?: () => boolean;
  /** The commands of the virtual PCD. */
  readonly extensions?: readonly ExtensionHandler[];
}
