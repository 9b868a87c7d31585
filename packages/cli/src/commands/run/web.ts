import type { BuiltDevice } from "@pcd-sdk/build";
import type { LivePage } from "@pcd-sdk/viewer";
import type { RealTimeRunner, VirtualPcd } from "@pcd-sdk/vm";
import { type CliContext, untilStopped } from "../../context.ts";
import { buildForPages, toListenOptions } from "../../web.ts";
import type { RunOptions } from "./options.ts";

/** A PCD that runs, with what its page needs. */
export interface RunningDevice {
  readonly plc: VirtualPcd;
  readonly build: BuiltDevice | undefined;
  /** The references of `--show`. */
  readonly shown: readonly string[];
}

/** The builds to run behind the pages: with an address for each wire, if they fit. */
export async function buildWithWires(
  paths: readonly string[],
  options: RunOptions,
  context: CliContext,
): Promise<readonly BuiltDevice[]> {
  const withWires = await buildForPages(paths, { ...options, keepWires: true }, context);
  if (withWires.length > 0) return withWires;
  const plain = await buildForPages(paths, { ...options, keepWires: false }, context);
  if (plain.length > 0)
    context.output.note("The dynamic ranges are too small for all wires, so those between boxes show no value.");
  return plain;
}

/** Waits for Ctrl-C. With `--web` each device has a page until then, and `announce` gets their URLs. */
export async function showUntilStopped(
  devices: readonly RunningDevice[],
  runner: RealTimeRunner,
  options: RunOptions,
  context: CliContext,
  announce: (pageUrls: readonly string[]) => void,
): Promise<void> {
  const { readOnly, encoding } = options;
  const { host, port } = toListenOptions(options);
  const pages: LivePage[] = [];
  try {
    for (const { plc, build, shown: watch } of options.web ? devices : []) {
      const { openLivePage } = await import("@pcd-sdk/viewer");
      const listen = { host, port: port && port + pages.length };
      pages.push(await openLivePage(plc, { ...listen, runner, build, readOnly, encoding, watch }));
    }
    announce(pages.map(({ url }) => url));
    await untilStopped(context);
  } finally {
    await Promise.all(pages.map((page) => page.close()));
  }
}
