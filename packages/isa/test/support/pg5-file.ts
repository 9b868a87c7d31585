const hex = (text: string) => Buffer.from(text.replaceAll(" ", ""), "hex");
const INFO = "[Program]\nDeviceName=BoilerHouse\nPcdType=PCD3.M5340\nProgramVersion=1.0   \n\0\0";

const PG5_CODE = "0EC00000 1F400000 1F400000 01600000 01802000 03413EB7 0E000000";
const PG5_TEXTS = Buffer.concat([
  hex("0007 48 69 00"),
  hex("0008 FF 1FF2 3FF4 5FF6 7FF8 FFFF FFFF FFFF FFFE 00"),
  hex("8006 0000 000000"),
  Buffer.of(INFO.length),
  Buffer.from(INFO),
]).toString("hex");
const PG5_EXTENSION = "A00F 0800 0500 0200 6F6B 0000   A10F 2000 0300 0100 78563412";

/** A `.pcd` in PG5's layout, from the hex digits of its segments. An empty extension segment is left out. */
export function pg5File({
  code = PG5_CODE,
  texts = PG5_TEXTS,
  extension = PG5_EXTENSION,
  firstTime = "",
  tables = {},
} = {}) {
  const header = Buffer.alloc(40);
  header.write("BoilerHo");
  header.writeUInt32BE(hex(code).length / 4, 12);
  header.writeUInt32BE(hex(texts).length, 24);
  header.writeUInt32BE(0x59, 32);
  const front = Buffer.concat([header, hex(code), hex(texts), Buffer.alloc(-hex(texts).length & 3)]);
  const sizes = Buffer.alloc(8);
  sizes.writeUInt32LE(hex(extension).length);
  const ram = extension ? Buffer.concat([sizes, hex(extension), hex("DEADBEEF")]) : Buffer.alloc(0);
  const trailer = Buffer.alloc(48);
  trailer.writeUInt32LE(extension ? front.length : 0, 28);
  trailer.writeUInt32LE(front.length + ram.length, 32);
  const link = linkInformation(front.length + ram.length, tables);
  trailer.writeUInt32LE(link.tagOffset, 16);
  trailer.writeUInt32LE(firstTime ? front.length + ram.length + link.bytes.length : 0, 24);
  trailer.write("PCDg", 44);
  return Buffer.concat([front, ram, link.bytes, firstTimeBlock(firstTime), trailer]);
}

const u32 = (...values) => Buffer.from(Uint32Array.from(values).buffer);
const u16 = (value) => Buffer.from(Uint16Array.of(value).buffer);
const nulEnded = (text) => Buffer.from(`${text}\0`, "latin1");

function symbolRow({ name, comment = "", module, type, flags = 0, value, attributes = 0, tags }) {
  return Buffer.concat([
    nulEnded(name),
    nulEnded(comment),
    Buffer.from([...(module === undefined ? [] : [module]), type, flags | (tags ? 0x80 : 0)]),
    u32(value, 0x1234, 0, attributes),
    nulEnded("1+1"),
    ...(tags ? [u16(tags.length), u32(...tags)] : []),
  ]);
}

function linkInformation(offset, { publics = [], modules = [], tags = [] }) {
  const tables = [publics, ...modules.map(({ rows }) => rows)].map((rows) => Buffer.concat(rows.map(symbolRow)));
  const offsetOf = (table) => offset + 24 + 371 * modules.length + Buffer.concat(tables.slice(0, table)).length;
  const entries = modules.map(({ file, start, lines, rows }, index) => {
    const entry = Buffer.alloc(371);
    entry.write(file);
    u32(start, lines, 0, 0, offsetOf(index + 1), rows.length).copy(entry, 343);
    return entry;
  });
  const directory = u32(offset + 24, modules.length, 0, offsetOf(0), publics.length, 0);
  const bytes = Buffer.concat([directory, ...entries, ...tables, u16(tags.length), ...tags.map(nulEnded)]);
  return { bytes, tagOffset: offsetOf(tables.length) };
}

/** A program whose COB 3 has one page with the boxes 1AH and 2BH, joined by a wire, and a symbol of each kind. */
export const NAMED_PG5_FILE = {
  code: "0EC00003 1F400000 1F400000 01600000 01802000 034107D0 018107D0 03402020 01600000 0E000000",
  firstTime: "0006 0100 0002  0011 0400 0002 05 000A 00000007 FFFFFFFF  000B 0300 05 0014 C0000041",
  tables: {
    tags: ["S_ADJUST", "Trend"],
    publics: [
      { name: "Hall.Switch", comment: "T\xfcr", module: 1, type: 20, value: 0 },
      { name: "Hall.Lamp", module: 1, type: 21, value: 32 },
      { name: "Limits", module: 0, type: 5, flags: 0x10, value: 0x2000a, tags: [1] },
      { name: "Offset", module: 0, type: 0, value: -5 },
      { name: "__abs__COB_3", module: 255, type: 9, value: 3 },
    ],
    modules: [
      { file: "Common.src", start: 0, lines: 0, rows: [{ name: "Offset", type: 0, value: -5 }] },
      {
        file: "Hall.fbd",
        start: 0,
        lines: 10,
        rows: [
          { name: "Hall.Main", type: 9, value: 3 },
          { name: "Gain", type: 5, flags: 0x40, value: 20, attributes: 1 },
          { name: "Note", type: 14, flags: 0x60, value: 4000 },
          { name: "Counted", type: 0, value: 7, attributes: 8 },
          { name: "skip", type: 1, value: 6 },
          { name: "_BAND", type: 26, value: 99 },
          { name: "__mac__1x.tmp", type: 5, value: 9 },
          { name: "__EOPP___SG_Hall_Main_0A", type: 0, value: 8 },
          { name: "__fbl_C000001_0A_002B___SG_Hall_Main", type: 0, value: 6 },
          { name: "__fbl_C000001_0A_001A___SG_Hall_Main", type: 0, value: 4 },
          { name: "__FBL_C000001_0A___SG_Hall_Main", type: 0, value: 4 },
          { name: "__fup_C000001_0A_17_0b___SG_Hall_Main", type: 3, value: 2000 },
        ],
      },
    ],
  },
};

function firstTimeBlock(records: string) {
  if (!records) return Buffer.alloc(0);
  const content = Buffer.concat([hex("0016 0000"), Buffer.from("FIRSTIM.INIT.DATA\0"), hex(records), hex("00000000")]);
  const header = hex("00000000 000A0200 00000000");
  header.writeUInt32LE(content.length + 8);
  header.writeUInt32BE(content.length, 8);
  return Buffer.concat([header, content, hex("DEADBEEF")]);
}
