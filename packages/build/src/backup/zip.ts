import { concatBytes, encodeLatin1, viewOf } from "@pcd-sdk/core/internal";
import { zipSync } from "fflate";

const UNIX = { system: 3, readableFile: 0o100644 };
/** Equal files give equal archives. A zip holds local time, so this is the same in every time zone. */
const FIXED_TIME = new Date(2000, 0, 1);

export function writeZip(files: ReadonlyMap<string, Uint8Array>, comment: string): Uint8Array {
  const zip = zipSync(Object.fromEntries(files), {
    mtime: FIXED_TIME,
    os: UNIX.system,
    attrs: UNIX.readableFile << 16,
  });
  viewOf(zip).setUint16(zip.length - 2, comment.length, true);
  return concatBytes([zip, encodeLatin1(comment)]);
}
