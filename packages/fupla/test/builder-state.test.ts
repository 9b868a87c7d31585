import { I, O } from "@pcd-sdk/core";
import { createFupla } from "@pcd-sdk/fupla";
import { expect, test } from "vitest";

const draw = (page) => page.write(O(32), I(0));
const pageNames = ({ blocks }) => blocks.flatMap(({ pages }) => pages.map(({ name }) => name));

test("a page stays when the result of the call is dropped, and a document that was built does not change", () => {
  const file = createFupla("rooms.fup");
  file.page("Hall", draw);
  const first = file.build();
  file.page("Office", draw);
  expect(pageNames(first)).toEqual(["Hall"]);
  expect(pageNames(file.build())).toEqual(["Hall", "Office"]);
});

test("what would be lost is refused: an async page, and a page inside a page", () => {
  const file = createFupla("rooms.fup");
  const refusal = expect.objectContaining({ code: "fupla/invalid-page" });
  expect(() => file.page("Late", async () => {})).toThrow(refusal);
  expect(() => file.page("Outer", () => file.page("Inner", draw))).toThrow(refusal);
});
