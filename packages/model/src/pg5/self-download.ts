import { createDiagnostic, type Diagnostic, PcdError } from "@pcd-sdk/core";
import { orUndefined, readZip, startsWithBytes, unpackZipEntry } from "@pcd-sdk/core/internal";

/** The outcome of {@link readSelfDownload}. */
export type ReadSelfDownloadResult =
  | {
      readonly ok: true;
      readonly programName: string;
      readonly programBytes: Uint8Array;
      readonly diagnostics: readonly Diagnostic[];
    }
  | { readonly ok: false; readonly diagnostics: readonly Diagnostic[] };

const MAGIC = "SAIA****";
const LARGEST_PROGRAM = 64 * 2 ** 20;

/** The `.pcd` inside a PG5 self-downloading file, `.saiasd5`, for `readProgram`. Its download settings are not read. */
export function readSelfDownload(bytes: Uint8Array, fileName: string): ReadSelfDownloadResult {
  if (!(bytes instanceof Uint8Array))
    throw new PcdError("core/invalid-argument", "A .saiasd5 file must be given as bytes");
  const at = { file: fileName, line: 1, column: 1 };
  const refuse = (cause: string): ReadSelfDownloadResult => ({
    ok: false,
    diagnostics: [createDiagnostic("model/damaged-pg5-file", cause, at)],
  });
  if (!startsWithBytes(bytes, MAGIC))
    return refuse(`A self-downloading file starts with ${MAGIC}, and this one does not`);
  const entries = orUndefined(() => readZip(bytes).entries);
  if (!entries) return refuse("The archive in the file is cut off or damaged");
  const program = entries.find(({ name }) => /\.pcd$/i.test(name));
  if (!program) return refuse("The file holds no .pcd program");
  if (program.size > LARGEST_PROGRAM) return refuse(`${program.name} is larger than 64 MB`);
  const programBytes = orUndefined(() => unpackZipEntry(program));
  if (!programBytes) return refuse(`${program.name} is damaged: its checksum is wrong`);
  const others = entries.filter((entry) => entry !== program).map(({ name }) => name);
  const diagnostics =
    others.length > 0
      ? [createDiagnostic("model/not-carried-over", `These files are left out: ${others.join(", ")}`, at)]
      : [];
  return { ok: true, programName: program.name, programBytes, diagnostics };
}
