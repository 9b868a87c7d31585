import { toHex } from "@pcd-sdk/core/internal";
import type { CapturedExchange } from "@pcd-sdk/sbus";
import { addCommand, type CommandDefinition } from "../../command.ts";
import { formatTable } from "../../table.ts";

export const decodeCommand: CommandDefinition = (pcd, { output, fileSystem }) => {
  addCommand(pcd, "decode <file>", "show the S-Bus exchanges in a pcap, pcapng or hex file, also gzipped").action(
    async (file: string) => {
      const { formatExchange, readCapture } = await import("@pcd-sdk/sbus");
      const { exchanges, otherPackets, diagnostics } = readCapture(fileSystem.readFile(file), file);
      output.report(diagnostics);
      const start = exchanges[0]?.time ?? 0;
      const rows = exchanges.map((exchange) => {
        const { position, time, server } = exchange;
        const origin =
          server === undefined ? [] : [time === undefined ? "" : ((time - start) / 1000).toFixed(3), server];
        return [position, ...origin, formatExchange(exchange)];
      });
      const others = otherPackets > 0 ? `, but ${otherPackets} packet(s) of other protocols` : "";
      output.result(
        { exchanges: output.json ? exchanges.map(withHex) : [], otherPackets },
        formatTable(rows) || (output.failed ? "" : `The file holds no S-Bus request${others}`),
      );
    },
  );
};

function withHex(exchange: CapturedExchange): unknown {
  // A Buffer has turned itself into an object by the time a replacer gets its value.
  function replace(this: Record<string, unknown>, key: string, value: unknown): unknown {
    const original = this[key];
    return original instanceof Uint8Array ? toHex(original) : value;
  }
  return JSON.parse(JSON.stringify(exchange, replace));
}
