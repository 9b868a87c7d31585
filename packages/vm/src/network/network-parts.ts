import { invalidArgument } from "@pcd-sdk/core";
import type { Cables } from "./cables.ts";
import type { NetworkNode } from "./node.ts";

/** The insides of a VirtualNetwork, which stay out of its public type. */
export interface NetworkParts {
  readonly nodes: readonly NetworkNode[];
  readonly cables: Cables;
}

const partsByNetwork = new WeakMap<object, NetworkParts>();

export function attachParts(network: object, parts: NetworkParts): void {
  partsByNetwork.set(network, parts);
}

export function partsOf(network: object): NetworkParts {
  const parts = partsByNetwork.get(network);
  if (parts) return parts;
  throw invalidArgument("This is not a VirtualNetwork of this copy of the package");
}
