// biome-ignore-all lint/performance/noDynamicNamespaceImportAccess: two forms of a module are compared by name
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as data from "../src/platform/data.browser.ts";
import * as nodeData from "../src/platform/data.ts";
import * as deflate from "../src/platform/deflate.browser.ts";
import * as nodeDeflate from "../src/platform/deflate.ts";
import * as digests from "../src/platform/digests.browser.ts";
import * as nodeDigests from "../src/platform/digests.ts";
import * as encodings from "../src/platform/encodings.browser.ts";
import * as nodeEncodings from "../src/platform/encodings.ts";
import { posix } from "../src/platform/paths.browser.ts";
import { posix as nodePosix } from "../src/platform/paths.ts";

const BYTES = fc.uint8Array({ maxLength: 200 });
const TEXT = fc.string({ unit: "binary" });
const plain = (value: unknown) => (value instanceof Uint8Array ? [...value] : value);

function agree(inBrowser, inNode, ...inputs: fc.Arbitrary<unknown>[]) {
  const property = fc.property(fc.tuple(...inputs), (given) => {
    expect(plain(inBrowser(...given))).toEqual(plain(inNode(...given)));
  });
  fc.assert(property, { seed: 1 });
}

describe("a browser gives what Node.js gives", () => {
  it("for bytes and digests", () => {
    for (const name of ["decodeLatin1", "toBase64"]) agree(data[name], nodeData[name], BYTES);
    for (const name of ["encodeLatin1", "encodeUtf8"]) agree(data[name], nodeData[name], TEXT);
    for (const name of ["crc32", "sha256"]) agree(digests[name], nodeDigests[name], BYTES);
    const few = fc.uint8Array({ max: 1, maxLength: 2 });
    for (const name of ["sameBytes", "isDeepEqual"]) agree(data[name], nodeData[name], few, few);
    agree(data.fromBase64, nodeData.fromBase64, fc.base64String());
    agree(digests.hmacSha256, nodeDigests.hmacSha256, TEXT, TEXT);
  });

  it("for packed bytes, up to a limit", () => {
    const bytes = Uint8Array.from({ length: 200_000 }, (_, index) => (index * index) / 7);
    expect(Buffer.compare(deflate.inflate(nodeDeflate.deflate(bytes), "zlib", bytes.length), bytes)).toBe(0);
    expect(Buffer.compare(nodeDeflate.inflate(deflate.deflate(bytes), "zlib", bytes.length), bytes)).toBe(0);
    expect(() => deflate.inflate(nodeDeflate.deflate(bytes), "zlib", bytes.length - 1)).toThrow("more than");
  });

  it("for paths", () => {
    const steps = fc.array(fc.constantFrom("a", "b.src", "..", ".c"), { minLength: 1, maxLength: 4 });
    const path = fc.tuple(fc.constantFrom("", "/"), steps).map(([root, names]) => root + names.join("/"));
    const absolute = path.map((text) => nodePosix.resolve("/", text));
    for (const name of ["basename", "dirname", "normalize"]) agree(posix[name], nodePosix[name], path);
    agree(posix.join, nodePosix.join, path, path);
    agree(posix.resolve, nodePosix.resolve, absolute, path);
    agree(posix.relative, nodePosix.relative, absolute, absolute);
  });

  it.each([
    ..."437 850 866 874 1250 1251 1252 1253 1254 1255 1256 1257 1258".split(" ").map((page) => `cp${page}`),
    "latin1",
    "iso-8859-15",
    "utf-8",
    "utf-16le",
    "utf-16be",
  ])("for any bytes in %s", (name) => agree(encodings.decode, nodeEncodings.decode, BYTES, fc.constant(name)));

  it.each([
    ["cp850", "Tür ╔"],
    ["windows-1251", "Насос № 1"],
    ["cp932", "ポンプ 運転 ｱ \\~"],
    ["cp936", "水泵 运行"],
    ["cp949", "펌프 운전"],
    ["cp950", "水泵 運行"],
    ["utf-16be", "Tür 😀"],
    ["utf-32le", "Tür 😀"],
  ])("for text in %s", (name, text) => {
    const bytes = nodeEncodings.encode(text, name);
    expect([plain(encodings.encode(text, name)), encodings.decode(bytes, name)]).toEqual([[...bytes], text]);
  });

  it("for what is UTF-8, and what is an encoding", () => {
    const nearlyText = fc.array(fc.constantFrom(0x41, 0xc3, 0xa4, 0xef, 0xbf, 0xbd, 0xed), { maxLength: 3 });
    for (const name of ["isUtf8", "isAscii"])
      agree(
        encodings[name],
        nodeEncodings[name],
        nearlyText.map((bytes) => Uint8Array.from(bytes)),
      );
    agree(
      encodings.isEncoding,
      nodeEncodings.isEncoding,
      fc.constantFrom("cp9999", "ansii", "constructor", "utf8", ""),
    );
  });
});
