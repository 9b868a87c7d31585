const endpoint = (endpointNumber, direction, type) => ({ endpointNumber, direction, type, packetSize: 16 });
const READ_TIMEOUT_MS = 1000;

/**
 * A device whose bulk pair is on an alternate setting of its second interface, behind handles that act as those of
 * usb 3.1 do: every failure is a rejection, an idle read is cancelled after a second and by nothing else, `close` keeps
 * the interface claimed, a halt lasts until it is cleared, and a handle is dead once the device has been unplugged.
 * `device` is a first handle, `createHandle` gives what a new listing would, and `line` is the end inside the device.
 */
export function createUsbDevice(serialNumber = null) {
  const alternates = [
    { alternateSetting: 0, endpoints: [] },
    { alternateSetting: 1, endpoints: [endpoint(3, "out", "bulk"), endpoint(2, "in", "bulk")] },
  ];
  const interrupts = {
    interfaceNumber: 0,
    alternates: [{ alternateSetting: 0, endpoints: [endpoint(1, "in", "interrupt")] }],
  };
  const configuration = { configurationValue: 2, interfaces: [interrupts, { interfaceNumber: 1, alternates }] };
  const fresh = () => ({ isConfigured: false, owner: undefined, setting: 0, halted: new Set(), packets: [] });
  let inside = { data: (_bytes) => {} };
  let wake: (() => void) | undefined;
  const hardware = {
    /** Undefined while it is unplugged. */
    state: fresh(),
    /** The message with which a call fails, by its name. */
    faults: {},
    unplug() {
      hardware.state = undefined;
      wake?.();
    },
    plugIn() {
      hardware.state = fresh();
    },
    halt(direction) {
      hardware.state.halted.add(direction);
      wake?.();
    },
  };

  function createHandle() {
    const { state } = hardware;
    const demand = (call, condition, message) => {
      const fault = state === hardware.state ? hardware.faults[call] : "Disconnected";
      if (fault || !condition) throw new Error(`${call} error: ${fault ?? message}`);
    };
    const demandEndpoint = (call, direction, number) => {
      const isFound = state.owner === handle && state.setting === 1 && number === (direction === "in" ? 2 : 3);
      demand(call, isFound && !(direction === "in" && wake), "endpoint not found");
    };
    const handle = {
      vendorId: 0x1234,
      productId: 0xabcd,
      opened: false,
      configurations: [configuration],
      // A string that the system has not cached is asked of the device, which takes the right to open it.
      get serialNumber() {
        demand("open", true);
        return serialNumber;
      },
      get productName() {
        demand("open", true);
        return "Test PCD";
      },
      get configuration() {
        demand("configuration", state.isConfigured, "device is not configured");
        return configuration;
      },
      async open() {
        demand("open", true);
        handle.opened = true;
      },
      async close() {
        handle.opened = false;
      },
      async selectConfiguration(value) {
        demand("selectConfiguration", handle.opened && value === 2 && !state.owner, "invalid state");
        state.isConfigured = true;
      },
      async claimInterface(number) {
        demand("claimInterface", handle.opened && state.isConfigured && number === 1, "invalid state");
        demand("claimInterface", !state.owner && !wake, "interface is busy");
        state.owner = handle;
      },
      async selectAlternateInterface(number, setting) {
        demand("selectAlternateInterface", state.owner === handle && number === 1, "invalid state");
        state.setting = setting;
      },
      async releaseInterface(number) {
        demand("releaseInterface", handle.opened && state.owner === handle && number === 1, "not claimed");
        Object.assign(state, { owner: undefined, setting: 0 });
      },
      async clearHalt(direction, number) {
        demandEndpoint("clearHalt", direction, number);
        state.halted.delete(direction);
      },
      async transferIn(number, length) {
        demandEndpoint("transferIn", "in", number);
        if (state.packets.length === 0 && !state.halted.has("in")) {
          await new Promise((resolve) => {
            const timer = setTimeout(() => wake(), READ_TIMEOUT_MS);
            wake = () => {
              wake = undefined;
              clearTimeout(timer);
              resolve();
            };
          });
        }
        demand("transferIn", !state.halted.has("in"), "Stall");
        demand("transferIn", state.packets.length > 0, "Cancelled");
        return { status: "ok", data: new DataView(state.packets.shift().slice(0, length).buffer) };
      },
      async transferOut(number, data) {
        demandEndpoint("transferOut", "out", number);
        demand("transferOut", !state.halted.has("out"), "Stall");
        inside.data(data);
        return { status: "ok", bytesWritten: data.length };
      },
    };
    return handle;
  }

  const write = async (bytes) => {
    for (let at = 0; at < bytes.length; at += 16)
      hardware.state?.packets.push(Uint8Array.from(bytes.subarray(at, at + 16)));
    wake?.();
  };
  const open = async (events) => {
    inside = events;
    return { write, close: async () => {} };
  };
  return { device: createHandle(), createHandle, hardware, line: { name: "device side", open } };
}
