import { escapeCsv, requireArray, requireBytes, requireOneOf, requireType } from "@pcd-sdk/core";
import { expect, it } from "vitest";

it.each([
  [() => requireOneOf("kind", "hot", ["cold", "warm"]), 'kind must be one of cold, warm, not "hot"'],
  [() => requireType("The password", 1234, "string"), "The password must be of type string"],
  [() => requireType("The values", null, "object"), "The values must be of type object"],
  [() => requireArray("The items", "R1"), "The items must be an array"],
  [() => requireBytes("The body", [1]), "The body must be a Uint8Array"],
])("refuses a wrong argument (%#)", (check, message) => {
  expect(check).toThrow(expect.objectContaining({ code: "core/invalid-argument", message }));
});

it("keeps text as text in a CSV cell", () => {
  expect(["Pump", "=A1", 'a "b", c', "a;b"].map(escapeCsv)).toEqual(["Pump", "'=A1", '"a ""b"", c"', '"a;b"']);
});
