import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("./packages", import.meta.url));
const TESTS = ["packages/*/test/**/*.test.ts", "examples/**/*.test.ts", "test/**/*.test.ts"];
// The installs need the registry and minutes: npm run test:installs.
const ELSEWHERE = ["**/node_modules/**", "test/installs/**"];
// A file that calls vi.mock belongs here. The others share their modules, which halves the time of a run.
const MOCKING = [
  "packages/sbus/test/{drivers,serial-port,soak,usb}.test.ts",
  "packages/vm/test/network/serve-network.test.ts",
];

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
    maxWorkers: availableParallelism(),
    // Only a guard against hangs: no test asserts how long something takes.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      { extends: true, test: { name: "shared", include: TESTS, exclude: [...ELSEWHERE, ...MOCKING], isolate: false } },
      { extends: true, test: { name: "mocking", include: MOCKING } },
    ],
  },
});
