const endpoint = (endpointNumber, direction, type) => ({ endpointNumber, direction, type, packetSize: 16 });

/**
 * A device whose bulk pair is on an alternate setting of its second interface. It refuses every step that is out of
 * order, and cancels an idle read as the usb package does. `line` is the end inside the device.
 */
export function createUsbDevice() {
  const alternates = [
    { alternateSetting: 0, endpoints: [] },
    { alternateSetting: 1, endpoints: [endpoint(3, "out", "bulk"), endpoint(2, "in", "bulk")] },
  ];
  const interrupts = {
    interfaceNumber: 0,
    alternates: [{ alternateSetting: 0, endpoints: [endpoint(1, "in", "interrupt")] }],
  };
  const configuration = { configurationValue: 2, interfaces: [interrupts, { interfaceNumber: 1, alternates }] };
  const packets = [];
  let inside = { data: (_bytes) => {} };
  let wake: (() => void) | undefined;
  const demand = (condition, message) => {
    if (!device.isPlugged) throw new Error("Disconnected");
    if (!condition) throw new Error(message);
  };
  const step = (from, to, argumentsFit) => {
    demand(device.state === from && argumentsFit, `cannot become ${to} while ${device.state}`);
    device.state = to;
  };
  const device = {
    vendorId: 0x1234,
    productId: 0xabcd,
    isPlugged: true,
    state: "closed",
    configuration: null,
    configurations: [configuration],
    open: async () => step("closed", "open", true),
    selectConfiguration: async (value) => step("open", "configured", value === 2),
    claimInterface: async (number) => step("configured", "claimed", number === 1),
    selectAlternateInterface: async (number, setting) => step("claimed", "ready", number === 1 && setting === 1),
    releaseInterface: async (number) => step("ready", "configured", number === 1),
    async close() {
      device.state = "closed";
    },
    async transferIn(number, length) {
      demand(device.state === "ready" && number === 2 && length % 16 === 0 && !wake, "bad IN transfer");
      if (packets.length === 0) {
        await new Promise((resolve) => {
          wake = resolve;
          setTimeout(resolve, 5);
        });
        wake = undefined;
      }
      demand(packets.length > 0, "transferIn error: Cancelled");
      return { status: "ok", data: new DataView(packets.shift().buffer) };
    },
    async transferOut(number, data) {
      demand(device.state === "ready" && number === 3, "bad OUT transfer");
      inside.data(data);
      return { status: "ok", bytesWritten: data.length };
    },
  };
  const write = async (bytes) => {
    for (let at = 0; at < bytes.length; at += 16) packets.push(Uint8Array.from(bytes.subarray(at, at + 16)));
    wake?.();
  };
  const open = async (events) => {
    inside = events;
    return { write, close: async () => {} };
  };
  return { device, line: { name: "device side", open } };
}
