import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("./packages", import.meta.url));

export default defineConfig({
  // Tests run on the sources, so an edit needs no build.
  resolve: {
    alias: [
      { find: /^@pcd-sdk\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^@pcd-sdk\/([\w-]+)\/([\w-]+)$/, replacement: `${packages}/$1/src/$2.ts` },
    ],
  },
  test: {
    globalSetup: "scripts/viewer-assets.ts",
    include: ["packages/*/test/**/*.test.ts", "examples/**/*.test.ts", "test/**/*.test.ts"],
    // The installs need the registry and minutes: npm run test:installs.
    exclude: ["**/node_modules/**", "test/installs/**"],
    // Only a guard against hangs: no test asserts how long something takes.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
