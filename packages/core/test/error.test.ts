import { PcdError } from "@pcd-sdk/core";
import { expect, test } from "vitest";

const asJson = (error) => JSON.parse(JSON.stringify(error));

test("an error as JSON has its message and its causes", () => {
  const system = Object.assign(new Error("send ENETUNREACH"), { code: "ENETUNREACH", socket: {} });
  system.socket = system;
  const cause = new PcdError("sbus/disconnected", "The line is gone", { cause: system });
  expect(asJson(new PcdError("sbus/outcome-unknown", "Who knows", { cause, details: { station: 3 } }))).toEqual({
    name: "PcdError",
    code: "sbus/outcome-unknown",
    message: "Who knows",
    details: { station: 3 },
    diagnostics: [],
    cause: {
      name: "PcdError",
      code: "sbus/disconnected",
      message: "The line is gone",
      details: {},
      diagnostics: [],
      cause: { name: "Error", code: "ENETUNREACH", message: "send ENETUNREACH" },
    },
  });
});

test.each([undefined, 5n, { any: "thing" }])("a cause that is no error or text is left out: %s", (cause) => {
  expect(asJson(new PcdError("core/aborted", "Stopped", { cause }))).not.toHaveProperty("cause");
});
