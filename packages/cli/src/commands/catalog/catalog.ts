import type { Evidence } from "@pcd-sdk/device-catalog";
import { addCommand, type CommandDefinition, repeatable } from "../../command.ts";
import { formatTable } from "../../table.ts";

export const catalogCommand: CommandDefinition = (pcd, { output, fileSystem }) => {
  addCommand(pcd, "catalog [words...]", "search the hardware catalogue, or show one type's figures and their evidence")
    .option("--add <file>", "a JSON file with hardware of your own; repeatable", repeatable)
    .action(async (words: string[], options: { add?: string[] }) => {
      const { CATALOG, findEntry, listFacts, searchCatalog } = await import("@pcd-sdk/device-catalog");
      const catalog = [...CATALOG];
      for (const file of options.add ?? []) {
        const { readCatalog } = await import("@pcd-sdk/device-catalog/schema");
        const { entries, diagnostics } = readCatalog(fileSystem.readFile(file), file, { catalog });
        if (!output.report(diagnostics)) return;
        catalog.push(...entries);
      }
      const query = words.join(" ");
      const exact = findEntry(query, { catalog });
      if (exact) {
        const facts = listFacts(exact).map(({ name, value, evidence }) => [name, formatEvidence(evidence), value]);
        output.result({ entries: [exact] }, `${exact.type}\n${formatTable(facts)}`);
        return;
      }
      const entries = searchCatalog(query, { catalog });
      if (entries.length === 0) output.note(`Nothing in the catalogue matches "${query}".`);
      output.result({ entries }, formatTable(entries.map(({ type, kind, description }) => [type, kind, description])));
    });
};

function formatEvidence({ basis, doubtful }: Evidence): string {
  return `[${basis}${doubtful ? ", doubtful" : ""}]`;
}
