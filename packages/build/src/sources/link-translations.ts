import { hasErrors, throwIfAborted } from "@pcd-sdk/core";
import { link } from "@pcd-sdk/linker";
import { linkOptionsOf } from "../arguments.ts";
import { mergePageWarnings } from "./merge-warnings.ts";
import type { BuildOptions, BuildResult } from "./options.ts";
import type { Translation } from "./translate.ts";

/** Links the files, unless one of them has errors. */
export function linkTranslations(translations: readonly Translation[], options: BuildOptions): BuildResult {
  const earlier = translations.flatMap(({ diagnostics }) => diagnostics);
  if (hasErrors(earlier)) return { ok: false, diagnostics: mergePageWarnings(earlier) };
  throwIfAborted(options.signal);
  options.onProgress?.({ phase: "link", done: 0, total: 1, item: options.name });
  const linked = link(
    translations.flatMap(({ module }) => module ?? []),
    linkOptionsOf(options),
  );
  const diagnostics = mergePageWarnings([...earlier, ...linked.diagnostics]);
  return linked.ok
    ? { ...linked, files: translations.map(({ file }) => file), diagnostics }
    : { ok: false, diagnostics };
}
