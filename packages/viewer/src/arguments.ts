import { invalidArgument } from "@pcd-sdk/core";

/** For callers without types. */
export function requireArgument(isValid: boolean, message: string): asserts isValid {
  if (!isValid) throw invalidArgument(message);
}
