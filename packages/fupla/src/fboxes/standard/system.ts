import { defineFBox } from "../define.ts";
import type { FBoxAdjust, FBoxCode, FBoxContext, FBoxDefinition, FBoxDescription, PinNotation } from "../definition.ts";
import { callSimulation } from "../simulation.ts";
import { compare, readMilliseconds, risingEdge, setBit, unknownOption, when } from "../snippets.ts";

const REAL = { family: "sfupsyst", evidence: "compared", width: 9 } as const;
const AT_START = 1;
const READ_OPTION: FBoxAdjust = {
  name: "opr",
  default: AT_START,
  min: 1,
  max: 2,
  format: "%s",
  assumed: true,
  summary: "1 reads the value at each start of the PCD, 2 in each cycle",
};

function readSystemValue(
  box: Pick<FBoxContext, "memory" | "onStart">,
  code: number,
  option: number,
  out: string,
): FBoxCode {
  if (option !== AT_START) return `SYSRD K ${code}, ${out}`;
  const value = box.memory("R");
  box.onStart(`SYSRD K ${code}, ${value}`);
  return `COPY ${value}, ${out}`;
}

function identity<const Pin extends PinNotation>(
  code: number,
  out: Pin,
  naming: Pick<FBoxDescription, "macro" | "title" | "face" | "behaviour">,
): FBoxDefinition<Record<never, never>, { readonly out: Pin }, never, "readOption" | "formatOption", never> {
  return defineFBox({
    ...REAL,
    ...naming,
    outputs: { out },
    adjust: {
      readOption: READ_OPTION,
      formatOption: { ...unknownOption("opf", 1, 1, 2), summary: "The output format. 1 is a number" },
    },
    generate: (box) => readSystemValue(box, code, box.adjust.readOption, `${box.outputs.out}`),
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
    generate: (box) => readSystemValue(box, 6000, box.adjust.readOption, box.outputs.out),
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
    evidence: "interface",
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
