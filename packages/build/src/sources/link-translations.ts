import { hasErrors } from "@pcd-sdk/core";
import { type LinkOptions, link } from "@pcd-sdk/linker";
import type { BuildResult } from "./options.ts";
import type { Translation } from "./translate.ts";

/** Links the files, unless one of them has errors. */
export function linkTranslations(translations: readonly Translation[], options: LinkOptions): BuildResult {
  const earlier = translations.flatMap(({ diagnostics }) => diagnostics);
  if (hasErrors(earlier)) return { ok: false, diagnostics: earlier };
  const linked = link(
    translations.flatMap(({ module }) => module ?? []),
    options,
  );
  const diagnostics = [...earlier, ...linked.diagnostics];
  return linked.ok
    ? { ...linked, files: translations.map(({ file }) => file), diagnostics }
    : { ok: false, diagnostics };
}
