import { defineFBox } from "../define.ts";
import type { FBoxDefinition, FBoxDescription, PinNotation } from "../definition.ts";
import { callSimulation } from "../simulation.ts";
import { compare, readMilliseconds, risingEdge, setBit, unknownOption, when } from "../snippets.ts";

const REAL = { family: "sfupsyst", evidence: "interface", width: 9 } as const;
const READ_OPTION = unknownOption("opr", 1, 1, 2);

function identity<const Pin extends PinNotation>(
  code: number,
  out: Pin,
  naming: Pick<FBoxDescription, "macro" | "title" | "face" | "behaviour">,
): FBoxDefinition<Record<never, never>, { readonly out: Pin }, never, "readOption" | "formatOption", never> {
  return defineFBox({
    ...REAL,
    ...naming,
    outputs: { out },
    adjust: { readOption: READ_OPTION, formatOption: unknownOption("opf", 1, 1, 2) },
    generate: ({ outputs }) => `SYSRD K ${code}, ${outputs.out}`,
  });
}

export const SYSTEM = {
  station: defineFBox({
    ...REAL,
    macro: "_SYSRSB",
    title: "S-Bus station",
    face: "SBusStn",
    behaviour: "The PCD's own station number.",
    outputs: { out: "Stn_I" },
    adjust: { readOption: READ_OPTION },
    generate: ({ outputs }) => `SYSRD K 6000, ${outputs.out}`,
  }),
  deviceType: identity(5010, "DT_I", {
    macro: "_SYSRDT",
    title: "Device type",
    face: "DvcType",
    behaviour: "The PCD family as a number, such as 3 for a PCD3.",
  }),
  cpuType: identity(5110, "CT_I", {
    macro: "_SYSRCT",
    title: "CPU type",
    face: "CPUType",
    behaviour: "The CPU type as a number.",
  }),
  firmware: identity(5210, "FW_I", {
    macro: "_SYSRFW",
    title: "Firmware version",
    face: "Firmware",
    behaviour: "The firmware version as a number.",
  }),
  milliseconds: defineFBox({
    family: "sfupsyst",
    macro: "_SDK_SYSMS",
    title: "Millisecond counter",
    face: "ms",
    width: 5,
    behaviour: "The PCD's free-running count of milliseconds. It wraps to 0 after 2147483647.",
    outputs: { out: "_I" },
    generate: ({ outputs }) => readMilliseconds(outputs.out),
  }),
  ipConfiguration: defineFBox({
    ...REAL,
    macro: "_USR_READ_IP_CONFIGURATION",
    version: 2,
    title: "IP configuration",
    face: "IP-Config",
    width: 10,
    cyclic: true,
    simulationOnly: true,
    behaviour:
      "When `enable` rises, reads the IP address of the device, its first number in the top byte. Without one `error` is high. The simulation has no DHCP, subnet or gateway: they are 0.",
    inputs: { enable: "En_EB" },
    outputs: { error: "Err_SB", dhcp: "DHCP_SB", address: "IPAdd_SI", subnet: "Subnet_SI", gateway: "Gateway_SI" },
    statics: { Edge: "F", Failed: "F", Address: "R" },
    adjust: { port: unknownOption("Eth", 1, 1, 2) },
    generate: ({ inputs, outputs, statics: { Edge, Failed, Address }, ...box }) => [
      when(box, risingEdge(inputs.enable, Edge), [
        callSimulation("readIpAddress", Address),
        compare(Address, "=", "K 0"),
        `OUT ${Failed}`,
      ]),
      [`STH ${Failed}`, `OUT ${outputs.error}`, setBit(outputs.dhcp, false)],
      [`COPY ${Address}, ${outputs.address}`, `LD ${outputs.subnet}, 0`, `LD ${outputs.gateway}, 0`],
    ],
  }),
};
