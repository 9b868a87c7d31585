import { createMemoryFileSystem } from "@pcd-sdk/core";
import { createFupla, defineSymbol, writeFupla } from "@pcd-sdk/fupla";

export const cob = (body, number = 0) => `COB ${number}\n0\n${body}\nECOB\n`;

/** Each finding as `code file:line`. */
export const places = ({ diagnostics }) => diagnostics.map(({ code, file, line }) => `${code} ${file}:${line}`);

export const addressOf = ({ program }, name) => program.symbols.find((symbol) => symbol.name === name)?.address;

export const projectFile = (devices, fields = {}) =>
  JSON.stringify(
    {
      formatVersion: 1,
      name: "Plant",
      ...fields,
      devices: devices.map((device) => ({ cpu: "PCD3.M5540", ...device })),
    },
    undefined,
    2,
  );

/** A file system with the project `plant`, whose device A links `linked`. Paths start at the project's folder. */
export function plant(files, linked = ["main.src"], device = {}) {
  const all = { "pcd.project.json": projectFile([{ name: "A", files: linked, ...device }]), ...files };
  return createMemoryFileSystem(Object.fromEntries(Object.entries(all).map(([name, text]) => [`plant/${name}`, text])));
}

/** A page file that copies one register to another. Neither has a type there. */
export function copyPage(from, to, block = "Transfer") {
  const external = (name) => defineSymbol(name, "R", { scope: "external" });
  const document = createFupla("page.fup")
    .block(block, "COB")
    .page("Copy", (page) => page.write(external(to), external(from)))
    .build();
  const symbols = document.symbols.map((symbol) => (symbol.scope === "external" ? { ...symbol, type: "" } : symbol));
  return writeFupla({ ...document, symbols });
}

export const textOf = (fileSystem, path) => Buffer.from(fileSystem.readFile(path)).toString("latin1");
