export function messageOf(error: unknown): string {
  // Node tries each address of a host name, and its error for them all has no message.
  if (error instanceof AggregateError && error.message === "") return error.errors.map(messageOf).join(", ");
  return error instanceof Error ? error.message : String(error);
}
