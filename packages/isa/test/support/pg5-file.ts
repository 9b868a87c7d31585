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
export function pg5File({ code = PG5_CODE, texts = PG5_TEXTS, extension = PG5_EXTENSION, firstTime = "" } = {}) {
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
  trailer.writeUInt32LE(firstTime ? front.length + ram.length + 24 : 0, 24);
  trailer.write("PCDg", 44);
  return Buffer.concat([front, ram, Buffer.alloc(24, 1), firstTimeBlock(firstTime), trailer]);
}

function firstTimeBlock(records: string) {
  if (!records) return Buffer.alloc(0);
  const content = Buffer.concat([hex("0016 0000"), Buffer.from("FIRSTIM.INIT.DATA\0"), hex(records), hex("00000000")]);
  const header = hex("00000000 000A0200 00000000");
  header.writeUInt32LE(content.length + 8);
  header.writeUInt32BE(content.length, 8);
  return Buffer.concat([header, content, hex("DEADBEEF")]);
}
