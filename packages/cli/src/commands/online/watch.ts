import { PcdError } from "@pcd-sdk/core";
import { Option } from "commander";
import { type CommandDefinition, repeatable } from "../../command.ts";
import { withSourceOptions } from "../../load-program.ts";
import { withWebOptions } from "../../web.ts";
import { addSymbolOptions, timeout } from "../sbus/connection.ts";
import { addOnlineCommand } from "./station.ts";
import { showLive, showOnce } from "./watch-screen.ts";
import { withWatch } from "./watch-session.ts";
import { type WatchPageOptions, watchInBrowser } from "./watch-web.ts";

const ITEM_HELP = `
An item is a symbol, an address, a range (R0..9), a bit (R5.3), a DB element (DB4000.2) or a watch window of PG5 (.5ww).
A display format may follow: R100:hex. The formats are decimal, unsigned, hex, binary, float, ieee and ascii.
A virtual PCD tells its own symbols.`;

export const watchCommand: CommandDefinition = (pcd, context) => {
  const command = withSourceOptions(
    addSymbolOptions(addOnlineCommand(pcd, "watch <url> [items...]", "show live values, change and log them")),
  )
    .option("--project <path>", "the project or program file with the names")
    .option("--interval <time>", "from one poll to the next (default: 500ms)", timeout)
    .option("--set <ref=value>", "first change a watched value; repeatable", repeatable)
    .option("--log <file>", "append each change to a CSV file")
    .option("--once", "print the table once")
    .option("--read-only", "refuse every change")
    .addOption(new Option("--allow-write", "let the page of --web change values, run and stop").conflicts("readOnly"))
    .addHelpText("after", ITEM_HELP)
    .action((url: string, items: string[], options: WatchPageOptions) => {
      if (options.web) return watchInBrowser(url, items, options, context);
      if (options.allowWrite) throw new PcdError("cli/invalid-argument", "--allow-write needs --web");
      if (items.length === 0) throw new PcdError("cli/invalid-argument", "Name something to watch, or use --web");
      const show = options.once ? showOnce : showLive;
      return withWatch(url, items, options, context, ({ watch }) => show(watch, context));
    });
  withWebOptions(command, ["once", "set", "log", "interval"]);
};
