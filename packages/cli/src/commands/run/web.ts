import type { BuiltDevice } from "@pcd-sdk/build";
import type { LivePage } from "@pcd-sdk/viewer";
import type { RealTimeRunner, VirtualPcd } from "@pcd-sdk/vm";
import type { CliContext } from "../../context.ts";
import type { SourceOptions } from "../../load-program.ts";
import { buildForPage, toListenOptions, type WebOptions } from "../../web.ts";

type RunPageOptions = SourceOptions & WebOptions & { readonly readOnly?: boolean; readonly show?: readonly string[] };

/** The build to run behind a page: with an address for each wire, if they fit. */
export async function buildWithWires(
  paths: readonly string[],
  options: SourceOptions,
  context: CliContext,
): Promise<BuiltDevice | undefined> {
  const withWires = await buildForPage(paths, { ...options, keepWires: true }, context);
  if (withWires) return withWires;
  const plain = await buildForPage(paths, { ...options, keepWires: false }, context);
  if (plain)
    context.output.note("The dynamic ranges are too small for all wires, so those between boxes show no value.");
  return plain;
}

export async function openRunPage(
  plc: VirtualPcd,
  runner: RealTimeRunner,
  build: BuiltDevice | undefined,
  options: RunPageOptions,
): Promise<LivePage> {
  const { openLivePage } = await import("@pcd-sdk/viewer");
  const { readOnly, encoding, show: watch } = options;
  return openLivePage(plc, { ...toListenOptions(options), runner, build, readOnly, encoding, watch });
}
