/** Why a text or the operands of a communication instruction cannot be used. It ends as the Error flag. */
export class Unusable extends Error {}

export const refusal = (message: string): Unusable => new Unusable(message);

/** The result of `work`, or the reason why there is none. */
export function attempt<Result>(work: () => Result): Result | Unusable {
  try {
    return work();
  } catch (error) {
    if (error instanceof Unusable) return error;
    throw error;
  }
}
