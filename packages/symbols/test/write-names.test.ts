import { writeSymbolFile } from "@pcd-sdk/symbols";
import { expect, test } from "vitest";

test.each([".sy5", ".csv", ".xlsx"])("text that is no name is not written to a %s", (extension) => {
  for (const name of ["Küche 1.Licht", "INC R 5 ;", "", undefined]) {
    expect(() => writeSymbolFile([{ name, type: "R" }], `tags${extension}`)).toThrow(
      expect.objectContaining({ code: "symbols/invalid-name" }),
    );
  }
});
