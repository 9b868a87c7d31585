import { formatJsonPath, readJson } from "@pcd-sdk/core";
import fc from "fast-check";
import { expect, test } from "vitest";

test("gives the place of a key, of a list item, and of the nearest value around a missing one", () => {
  const { value, locate } = readJson('{\r\n  "a": [1,\r\n    {"b": null}]\r\n}', "x.json");
  expect(value).toEqual({ a: [1, { b: null }] });
  expect(locate(["a"])).toEqual({ file: "x.json", line: 2, column: 3, length: 3 });
  expect(locate(["a", 1, "b"])).toMatchObject({ line: 3, column: 6 });
  expect(locate(["a", 1, "missing"])).toMatchObject({ line: 3, column: 5 });
  expect(formatJsonPath(["a", 1, "b"])).toBe("a[1].b");
});

test.each([
  ['{"a": 1,}', 9, "a name in double quotes"],
  ['{"a": 1 "b": 2}', 9, "a comma or }"],
  ['{"a": 1, "a": 2}', 10, "twice"],
  ['{"a": "dir\\sub"}', 7, "doubled"],
  ["// note", 1, "a comment"],
  ['{"a": [01]}', 8, "a value"],
  ["[true']", 6, "a comma or ]"],
  ['{"a": 1', 8, "a comma or }"],
  ["{a: 1}", 2, "a name in double quotes"],
  ['{"a": ', 7, "the end of the file"],
  ["[".repeat(10_000), 66, "nested"],
])("refuses faulty text %#", (text, column, cause) => {
  const { value, diagnostics } = readJson(text, "x.json");
  expect(value).toBeUndefined();
  expect(diagnostics).toMatchObject([
    { code: "core/invalid-json", line: 1, column, message: expect.stringContaining(cause) },
  ]);
});

test("takes a no-break space between values for a space, and keeps one in a text", () => {
  expect(readJson('[1,\u00a0"a\u00a0b"]', "x.json")).toMatchObject({ value: [1, "a\u00a0b"], diagnostics: [] });
});

test("warns where a code page had to be guessed", () => {
  const { value, diagnostics } = readJson(Buffer.from('["a", "Tür"]', "latin1"), "x.json");
  expect(value).toEqual(["a", "Tür"]);
  expect(diagnostics).toMatchObject([{ code: "core/json-not-unicode", line: 1, column: 7 }]);
  expect(readJson(Buffer.from('["Tür"]'), "x.json").diagnostics).toEqual([]);
  expect(readJson('["Tür"]', "x.json").diagnostics).toEqual([]);
});

test("reads what JSON.parse reads", () => {
  const property = fc.property(fc.jsonValue(), fc.integer({ min: 0, max: 2 }), (value, indent) => {
    const text = JSON.stringify(value, undefined, indent);
    expect(readJson(text, "x.json").value).toEqual(JSON.parse(text));
  });
  fc.assert(property, { seed: 1 });
});
