import type { Options } from "tsup";

/** What the packages and the root facade are built with. */
export const BUNDLE_OPTIONS: Options = {
  config: false,
  format: ["esm", "cjs"],
  target: "node20",
  // Without it each CJS entry of a package would get its own copy of shared classes.
  splitting: true,
  shims: true,
  silent: true,
};

/** For the export condition `browser`. The `browser` field of the root package names the sources that are replaced there. */
export const BROWSER_OPTIONS: Options = { format: "esm", platform: "browser", target: "es2022", shims: false };
