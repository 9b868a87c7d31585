/** What `action` throws, for `expect(thrown(...)).toMatchObject({ code })`. */
export function thrown(action: () => unknown) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("Nothing was thrown");
}
