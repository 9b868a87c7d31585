import { type Address, F, I, R } from "@pcd-sdk/core";
import { createFupla, defineSymbol, type FuplaDocument, fbox, type PageBuilder } from "@pcd-sdk/fupla";

// The pages of the two masters. The .fup files in their folders are written from these.

export type Network = "ether" | "profi";

/** `node` is the IP node or the Profibus address. */
const STATION_B = { station: 11, node: 21 };
const STATION_C = { station: 12, node: 22 };
const HALF_A_SECOND = 5;

const trouble = defineSymbol("Trouble", "F", { comment: "A transfer has failed. I 0 clears it" });

function range<Element extends Address>(medium: (address: number) => Element, first: number, count: number): Element[] {
  return Array.from({ length: count }, (_, offset) => medium(first + offset));
}

function assignChannel(page: PageBuilder, network: Network): void {
  const master =
    network === "ether"
      ? page.add(fbox.etherMaster, { clear: I(0) })
      : page.add(fbox.profiMaster, { clear: I(0) }, { adjust: { channel: 10 } });
  page.write(trouble, master.error);
}

function readFlagsOfC(page: PageBuilder, first: number): void {
  const { data } = page.add(
    fbox.receiveBinary,
    { enable: true },
    { stretch: 8, adjust: { ...STATION_C, address: 20 } },
  );
  for (const [offset, flag] of data.entries()) page.write(F(first + offset), flag);
}

export function masterA(network: Network): FuplaDocument {
  return createFupla(`${network}.fup`)
    .page("Channel and blinker", (page) => {
      assignChannel(page, network);
      page.write(F(0), page.add(fbox.blink, { enable: true, time: HALF_A_SECOND }).q);
    })
    .page("Master B", (page) => {
      page.add(fbox.sendBinary, { enable: true, data: range(F, 0, 8) }, { adjust: { ...STATION_B, address: 100 } });
      const { data } = page.add(fbox.receiveInteger, { enable: true }, { adjust: { ...STATION_B, address: 25 } });
      page.write(R(125), data[0]);
    })
    .page("Slave C", (page) => {
      readFlagsOfC(page, 100);
      page.add(fbox.sendInteger, { enable: true, data: range(R, 0, 6) }, { adjust: { ...STATION_C, address: 20 } });
    })
    .build();
}

export function masterB(network: Network): FuplaDocument {
  return createFupla(`${network}.fup`)
    .page("Slave C", (page) => {
      assignChannel(page, network);
      readFlagsOfC(page, 200);
    })
    .build();
}
