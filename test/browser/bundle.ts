import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { type BuildOptions, build } from "esbuild";

export const JOB = readFileSync(new URL("job.js", import.meta.url), "utf8");

/** What the job's results must be, wherever it runs. */
export const EXPECTED = {
  pages: [
    { light: [true, false], comment: "Tür 5 € – Œuvre", alike: true },
    { light: [true, false], comment: "Насос № 1", alike: true },
  ],
  motor: true,
  cycles: 10,
};

/** Bundles a module as a user would in `folder`. Its exports are the global `job`. */
export async function bundle(contents: string, folder: string, options: BuildOptions = {}) {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: folder },
    bundle: true,
    platform: "browser",
    globalName: "job",
    write: false,
    metafile: true,
    logLevel: "silent",
    // The repository's own paths would lead to the sources.
    tsconfigRaw: {},
    ...options,
  });
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
  return {
    code: outputFiles[0].text,
    files: inputs.flatMap(([file, { bytesInOutput }]) => (bytesInOutput ? file : [])),
  };
}

/** Runs a bundle where there is nothing of Node.js, and of a browser only three globals. */
export function runBare(code: string, expression: string, values = {}) {
  return JSON.parse(
    runInNewContext(`${code}; JSON.stringify(${expression})`, { TextDecoder, TextEncoder, structuredClone, ...values }),
  );
}
