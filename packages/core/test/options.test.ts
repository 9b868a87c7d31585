import { checkOptions, createMemoryFileSystem } from "@pcd-sdk/core";
import { expect, test } from "vitest";

const KINDS = {
  readOnly: "boolean",
  paths: "string[]",
  encoding: "string or number",
  signal: "object",
  fileSystem: "object",
};

test("right and absent options pass", () => {
  const { signal } = new AbortController();
  const options = { readOnly: undefined, paths: ["a"], encoding: 850, signal, fileSystem: createMemoryFileSystem() };
  expect(() => checkOptions(options, KINDS)).not.toThrow();
});

test.each([
  [null, "The options must be an object"],
  [{ readonly: true }, "There is no option readonly. Did you mean readOnly?"],
  [{ toString: 1 }, "There is no option toString. There are: readOnly, paths, encoding, signal, fileSystem"],
  [{ readOnly: "no" }, "The option readOnly must be of type boolean"],
  [{ paths: "a" }, "The option paths must be of type string[]"],
  [{ paths: [null] }, "The option paths must be of type string[]"],
  [{ signal: new AbortController() }, "The option signal must be an AbortSignal"],
  [{ fileSystem: { kindOf() {} } }, "The option fileSystem must be a FileSystem, but it has no method readFile"],
])("%j is refused", (options, message) => {
  expect(() => checkOptions(options, KINDS)).toThrow(
    expect.objectContaining({ code: "core/invalid-argument", message }),
  );
});

test("an unknown encoding is refused before any file is blamed for it", () => {
  expect(() => checkOptions({ encoding: "ansii" }, KINDS)).toThrow(
    expect.objectContaining({ code: "core/unknown-encoding" }),
  );
});
