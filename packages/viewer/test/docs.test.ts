import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildProject } from "@pcd-sdk/build";
import { createDiagnostic, I, O } from "@pcd-sdk/core";
import { createFupla, defineSymbol, fbox, writeFupla } from "@pcd-sdk/fupla";
import { renderDocs, saveDocs } from "@pcd-sdk/viewer";
import { describe, expect, it } from "vitest";
import { temporaryFolder } from "../../../test/support/temporary-folder.ts";
import { CHROMIUM, eventually, useBrowser } from "./support/browser.ts";
import { buildFiles, HOSTILE, PLANT, STAIRWAY, THREE_PULSES } from "./support/programs.ts";

const textOf = (html: string) => html.replace(/<\/(td|th|li)>/g, " | ").replace(/<[^>]*>/g, "");
const failure = (code: string) => expect.objectContaining({ code });

function brokenLinks(site: Record<string, string>) {
  const pages = Object.entries(site).filter(([name]) => name.endsWith(".html"));
  const targets = pages.flatMap(([, html]) => Array.from(html.matchAll(/ (?:href|src)="([^"]*)"/g), ([, to]) => to));
  return [...new Set(targets)].filter((target) => {
    const [file, anchor] = target.split("#");
    return target !== "data:," && !site[file]?.includes(anchor ? `id="${decodeURIComponent(anchor)}"` : "");
  });
}

function manyPages(count: number) {
  let file = createFupla("Many.fup");
  for (let number = 1; number <= count; number++) {
    const lamp = defineSymbol(`Lamp${number}`, "F", { comment: HOSTILE });
    file = file.page(`Room ${number} <b>`, (page) => page.write(lamp, page.add(fbox.and, { in: [I(0), O(32)] }).out));
  }
  return { "Many.fup": writeFupla(file.build()) };
}

describe("renderDocs", () => {
  it("documents a project with its chart, I/O, memory and power", () => {
    const site = renderDocs(buildProject(THREE_PULSES));
    expect(site["pulses-pulses-chart-json.html"]).toContain('data-elements="HighOver"');
    expect(textOf(site["io.html"])).toContain("O 33 | PCD3.A400, slot 2 | Pulse |  | Pulses/pulses.chart.json, High");
    expect(textOf(site["memory.html"])).toContain("Timers and counters | 2 |");
    expect(textOf(site["hardware.html"])).toMatch(/PCD3.M5540 \| 0, 1, 2, 3 \| \d+ of 600 mA/);
    expect(textOf(site["blocks.html"])).toMatch(/SB \d+ ThreePulses/);
    expect(brokenLinks(site)).toEqual([]);
  });

  it("shows IL unchanged, coloured and linked to its cross-reference", () => {
    const site = renderDocs(buildFiles(PLANT));
    const lines = site["plant-src.html"].split(/<span id="L\d+"[^>]*>/).slice(1);
    expect(lines.slice(1, 19).map(textOf)).toEqual(
      PLANT["plant.src"]
        .split("\n")
        .slice(1, 19)
        .map((line) => expect.stringContaining(line)),
    );
    expect(lines[7]).toMatch(/class="mnemonic">COPY<\/span> <a href="cross-reference-1.html#s\d+">Setpoint</);
    expect(textOf(site["cross-reference-1.html"])).toContain(
      "R 12 | plant.src:4 | plant.src:9 write | plant.src:15 read",
    );
    expect(site["plant-src.html"]).not.toContain("<img");
  });

  it("links a name inside a group to the group's symbol, and a far line to its part", () => {
    const code = `Runs EQU F 1\n$GROUP Pump\nRuns EQU F 2\n${"\n".repeat(5000)}COB 0\n0\nSTH Runs\nECOB\n$ENDGROUP\n`;
    const site = renderDocs(buildFiles({ "long.src": code }));
    const [, anchor] = /id="L5006".*?#(s\d+)">Runs/.exec(site["long-src-2.html"]);
    expect(site["cross-reference-1.html"]).toContain(`id="${anchor}">Pump.Runs<`);
    expect(site["cross-reference-1.html"]).toContain('href="long-src-2.html#L5006"');
  });

  it("gives a program that does not build its pages, its symbols and the reason", () => {
    const withForeignBox = Buffer.from(STAIRWAY["Stairway.fup"]).toString("latin1").replaceAll("_OFFDEL", "_VENDORBOX");
    const site = renderDocs(buildFiles({ "Stairway.fup": withForeignBox, ...PLANT }));
    expect(textOf(site["index.html"])).toMatch(/does not build[\s\S]*fupla\/missing-fbox.*_VENDORBOX/);
    expect(site["stairway-fup-1.html"]).toContain('data-symbol="Light"');
    expect(textOf(site["cross-reference-1.html"])).toContain("O 32 | Stairway.fup | Stairway.fup, page 1 write");
    expect(textOf(site["cross-reference-1.html"])).toContain("R 10 | plant.src:1 | plant.src:8 mention");
    expect(textOf(site["io.html"])).toContain("I 3 |  | Switch3");
    expect(Object.values(site).join("")).not.toContain("/home/site");
    expect(brokenLinks(site)).toEqual([]);
  });

  it("shows the warnings of the project as a whole", () => {
    const build = buildFiles(PLANT);
    const at = { file: "/home/site/pcd.project.json", line: 1, column: 1 };
    const diagnostics = [createDiagnostic("build/program-incomplete", "A file is left out", at)];
    expect(textOf(renderDocs({ ...build, diagnostics })["index.html"])).toContain(
      "| pcd.project.json | A file is left out",
    );
  });

  it("keeps devices apart, whatever their files are called", () => {
    const devices = ["Boiler", "Index"].map((name) => ({ name, cpu: "PCD3.M5540", files: ["a b.src", "a-b.src"] }));
    const sources = devices.flatMap(({ name, files }) =>
      files.map((file, cob) => [`${name}/${file}`, `COB ${cob} ; ${name}/${file}\n0\nECOB\n`]),
    );
    const project = JSON.stringify({ formatVersion: 1, name: "School", devices });
    const site = renderDocs(buildFiles({ "pcd.project.json": project, ...Object.fromEntries(sources) }));
    expect(textOf(site["index.html"])).toContain("Index | PCD3.M5540");
    for (const [name] of sources)
      expect(Object.values(site).filter((html) => html.includes(`; ${name}`))).toHaveLength(1);
    expect(brokenLinks(site)).toEqual([]);
  });

  it.each(["Stairway.fup", "a.chart.json", "a.sfc", "a.src", "a.csv", "a.xlsx"])("survives a damaged %s", (name) => {
    const site = renderDocs(buildFiles({ [name]: Uint8Array.of(0, 255, 60, 10, 34, 1) }));
    expect(site["index.html"]).toContain("does not build");
  });
});

describe("saveDocs", () => {
  const first = { "index.html": "one", "old.html": "old", "edited.html": "ours" };

  it("replaces and removes only what it made", () => {
    const folder = temporaryFolder({ "notes.html": "theirs" });
    saveDocs(first, folder);
    writeFileSync(join(folder, "edited.html"), "theirs");
    expect(readFileSync(saveDocs({ "index.html": "two" }, folder), "utf8")).toBe("two");
    expect(readdirSync(folder).sort()).toEqual([".pcd-docs.json", "edited.html", "index.html", "notes.html"]);
  });

  it("writes nothing if another file is in the way", () => {
    const folder = temporaryFolder({ "old.html": "theirs" });
    expect(() => saveDocs(first, folder)).toThrow(failure("viewer/foreign-file"));
    expect(readdirSync(folder)).toEqual(["old.html"]);
  });

  it("keeps an edit", () => {
    const folder = temporaryFolder();
    writeFileSync(saveDocs(first, folder), "mine now");
    expect(() => saveDocs(first, folder)).toThrow(/index.html has been edited/);
  });

  it.skipIf(process.platform === "win32")("does not write through a link", () => {
    const [folder, elsewhere] = [temporaryFolder(), temporaryFolder({ target: "theirs" })];
    symlinkSync(join(elsewhere, "target"), join(folder, "index.html"));
    expect(() => saveDocs(first, folder)).toThrow(failure("viewer/foreign-file"));
    expect(readFileSync(join(elsewhere, "target"), "utf8")).toBe("theirs");
  });

  it.each(["{", '{"formatVersion":2,"files":{}}', '{"formatVersion":1,"files":{"../a.html":[]}}'])(
    "refuses the list %s",
    (manifest) => {
      const folder = temporaryFolder({ ".pcd-docs.json": manifest });
      expect(() => saveDocs(first, folder)).toThrow(failure("viewer/bad-manifest"));
    },
  );
});

describe.skipIf(CHROMIUM.missing)("the documentation in Chromium", () => {
  const visit = useBrowser();

  it("leads from a file to a page, a symbol and back, and prints a sheet for each page", async () => {
    const page = await visit(pathToFileURL(saveDocs(renderDocs(buildFiles(manyPages(12))), temporaryFolder())).href);
    await page.getByRole("link", { name: "Many.fup", exact: true }).click();
    await page.getByLabel("Filter").fill("room 7");
    await page.locator("tbody a:visible").click();
    await page.waitForURL(/-7\.html/);
    await page.keyboard.press("n");
    await eventually(() => page.locator("h1").textContent()).toBe("Room 8 <b>");
    await page.getByRole("link", { name: "Lamp8" }).click();
    await page.locator("tr:has(:target)").getByRole("link", { name: "page 8" }).click();
    await page.getByRole("cell", { name: HOSTILE }).waitFor();
    await page.getByRole("link", { name: "Many.fup" }).click();
    await page.getByRole("link", { name: "All pages" }).click();
    await page.waitForURL(/print/);
    const pdf = await page.pdf({ preferCSSPageSize: true });
    expect(pdf.toString("latin1").match(/\/Type \/Page\b/g)).toHaveLength(12);
  });
});
