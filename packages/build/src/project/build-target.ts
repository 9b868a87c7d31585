import { createDiagnostic, type Diagnostic, hasErrors, isPcdError, PcdError } from "@pcd-sdk/core";
import { createSystemSymbols } from "@pcd-sdk/linker";
import { checkIoUse, createDeviceSymbols, resolveDevice, updateDevice } from "@pcd-sdk/model";
import { compileSymbols } from "@pcd-sdk/symbols";
import { linkOptionsOf } from "../arguments.ts";
import { attempt } from "../findings.ts";
import { checkFileTypes } from "../sources/build-sources.ts";
import type { Source } from "../sources/compile.ts";
import { linkTranslations } from "../sources/link-translations.ts";
import { mergePageWarnings } from "../sources/merge-warnings.ts";
import type { BuildOptions, BuildResult } from "../sources/options.ts";
import { type Translation, translateSources } from "../sources/translate.ts";
import { buildDateRow } from "./build-date.ts";
import type { Plan, Target } from "./plan.ts";
import { readPreviousSymbols } from "./previous-symbols.ts";
import { SourceReader } from "./source-reader.ts";
import type { BuildProjectOptions, DeviceBuild } from "./types.ts";

/** The module that declares the symbols of a device's configuration. */
const MAPPING_MODULE = "(media mapping)";

export interface TargetOptions extends BuildProjectOptions {
  readonly outputFolder: string;
  /** For a program that is never loaded, so that its password need not be at hand. */
  readonly withoutPasswords?: boolean;
}

/** A device's build, with what went into it. */
export interface TargetBuild {
  readonly build: DeviceBuild;
  readonly reader: SourceReader;
  readonly translations: readonly Translation[];
}

export function buildTarget(plan: Plan, target: Target, options: TargetOptions): TargetBuild {
  const reader = new SourceReader(plan, target);
  const problems: Diagnostic[] = [];
  const linked = reader.readListed(problems);
  const settings = attempt(target.at, problems, () => deviceSettings(plan, target, options));
  const previousSymbols = options.fresh ? [] : readPreviousSymbols(plan, target, options, problems);
  if (target.device && target.files.length === 0) {
    const advice = "Link a program file, or choose another device with --device.";
    problems.push(createDiagnostic("build/no-sources", `${target.name} has no linked file`, target.at, { advice }));
  }
  const input = { name: target.name, sources: reader.sources };
  // Without one of its files, the others would be full of false errors.
  if (hasErrors(problems)) return { reader, translations: [], build: { ...input, ok: false, diagnostics: problems } };

  const programInfo = { ...settings?.programInfo, ...buildDateRow(options) };
  const buildOptions = { ...compilerOptions(options), ...settings, name: target.name, previousSymbols, programInfo };
  const sources = [...mappingSource(plan, target), ...linked];
  const translations = translateSources(sources, { ...buildOptions, readInclude: reader.readInclude });
  const unused = reader.unused.map(({ path }) => path);
  const unusable = checkFileTypes(unused, linked.length, target.at.file);
  const result: BuildResult =
    unusable.length > 0
      ? { ok: false, diagnostics: [...unusable, ...translations.flatMap(({ diagnostics }) => diagnostics)] }
      : checkHardware(linkTranslations(translations, buildOptions), plan);
  const diagnostics = [...problems, ...result.diagnostics.map((found) => showDiagnostic(found, reader, target))];
  return { reader, translations, build: { ...input, ...result, sources: reader.sources, diagnostics } };
}

function compilerOptions({
  encoding,
  fboxes,
  keepWires,
  listing,
  cache,
  onProgress,
  signal,
}: TargetOptions): BuildOptions {
  return { encoding, fboxes, keepWires, listing, cache, onProgress, signal };
}

function deviceSettings(
  { opened }: Plan,
  { device }: Target,
  { env, encoding, withoutPasswords }: TargetOptions,
): BuildOptions {
  if (!opened || !device) return {};
  const { catalog } = opened;
  const project = withoutPasswords
    ? updateDevice(opened.project, device.name, { password: undefined })
    : opened.project;
  const version: Record<string, string> = device.programVersion ? { ProgramVersion: device.programVersion } : {};
  return requireLinkable({
    ...device.build,
    encoding: device.build?.encoding ?? encoding,
    device: resolveDevice(project, device.name, { catalog, env }),
    programInfo: { ProjectName: project.name, ...version },
  });
}

/** To the linker a wrong option is its caller's fault, but these come from the user's project. */
function requireLinkable(settings: BuildOptions): BuildOptions {
  try {
    createSystemSymbols(linkOptionsOf(settings));
    return settings;
  } catch (cause) {
    if (!isPcdError(cause, "core/invalid-argument")) throw cause;
    throw new PcdError("model/invalid-field", `A build option is wrong: ${cause.message}`, { cause });
  }
}

function mappingSource({ opened }: Plan, { device }: Target): Source[] {
  const symbols = opened && device ? createDeviceSymbols(device, opened) : [];
  return symbols.length > 0 ? [{ fileName: MAPPING_MODULE, content: compileSymbols(symbols, MAPPING_MODULE).il }] : [];
}

function checkHardware(result: BuildResult, { opened }: Plan): BuildResult {
  if (!result.ok || !opened) return result;
  const severity = opened.format === "pg5" ? "warning" : undefined;
  const ioFindings = checkIoUse(result.program, { catalog: opened.catalog, severity });
  const diagnostics = [...result.diagnostics, ...mergePageWarnings(ioFindings)];
  return hasErrors(diagnostics) ? { ok: false, diagnostics } : { ...result, diagnostics };
}

function showDiagnostic(diagnostic: Diagnostic, reader: SourceReader, { at }: Target): Diagnostic {
  const show = <Place extends Pick<Diagnostic, "file" | "line" | "column">>(place: Place): Place =>
    place.file === MAPPING_MODULE ? { ...place, length: undefined, ...at } : reader.show(place);
  const related = diagnostic.related?.map(show);
  return { ...show(diagnostic), ...(related && { related }) };
}
