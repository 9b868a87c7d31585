import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

// Captures and maps from other projects stay outside the repository.
const folder = fileURLToPath(new URL("../../../shared/data", import.meta.url));

/** For `describe.skipIf`. Read the data inside the tests, since a skipped `describe` body still runs. */
export const publicDataMissing = !existsSync(folder);

export function readPublicData(path: string) {
  return new Uint8Array(readFileSync(join(folder, path)));
}
