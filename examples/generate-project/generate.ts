import type { FileSystem } from "@pcd-sdk/core";
import { createFupla, defineSymbol, fbox, writeFupla } from "@pcd-sdk/fupla";
import { createProject, type Device, type SlotModule, saveProject } from "@pcd-sdk/model";
import { writeSymbolFile } from "@pcd-sdk/symbols";
import type { Room } from "./rooms.ts";

const SENSORS_PER_MODULE = 8;
/** A sensor gives 0 to 10 V for 0 to 50 °C, and its register counts tenths of a degree. */
const SENSOR_RANGE = { range: "0..10V", min: 0, max: 500 };

const THERMOSTAT = `; Opens a valve more than half a degree below the setpoint, and closes it as far above.
Thermostat  MACRO  temperature, setpoint, valve
deviation   LEQU   R
            SUB    temperature
                   setpoint
                   deviation
            CMP    deviation
                   K 6
            ACC    P
            RES    valve
            ADD    deviation
                   K 5
                   deviation
            ACC    N
            SET    valve
            ENDM
`;

/** Writes a project with one PCD for each floor. */
export function generateProject(rooms: readonly Room[], folder: string, fileSystem: FileSystem): void {
  const floors = [...new Set(rooms.map(({ floor }) => floor))];
  fileSystem.writeFile(`${folder}/thermostat.inc`, THERMOSTAT);
  const devices = floors.map((floor) => {
    const own = rooms.filter((room) => room.floor === floor);
    const files = { "setpoints.csv": setpoints(own), "heating.src": heating(own), "lights.fup": lights(own) };
    const device = configure(floor, own, Object.keys(files));
    for (const [name, content] of Object.entries(files))
      fileSystem.writeFile(`${folder}/${device.name}/${name}`, content);
    return device;
  });
  saveProject(createProject("Offices", { commonFiles: ["thermostat.inc"], devices }), folder, { fileSystem });
}

/** Media mapping gives each terminal its symbol, so the programs name no address. */
function configure(floor: number, rooms: readonly Room[], files: string[]): Device {
  const symbols = (signal: string, some = rooms) => ({ symbols: some.map(({ name }) => `${name}.${signal}`) });
  const sensors = Array.from({ length: Math.ceil(rooms.length / SENSORS_PER_MODULE) }, (_, index): SlotModule => {
    const some = rooms.slice(index * SENSORS_PER_MODULE, (index + 1) * SENSORS_PER_MODULE);
    const mapping = { inputs: symbols("Temperature", some) };
    return { slot: 3 + index, type: "PCD3.W340", mapping, inputRanges: some.map(() => SENSOR_RANGE) };
  });
  return {
    name: `Floor${floor}`,
    cpu: "PCD3.M5540",
    station: 10 + floor,
    holders: ["PCD3.C200"],
    modules: [
      { slot: 0, type: "PCD3.E165", mapping: { inputs: symbols("Presence") } },
      { slot: 1, type: "PCD3.A465", mapping: { outputs: symbols("Light") } },
      { slot: 2, type: "PCD3.A465", mapping: { outputs: symbols("Valve") } },
      ...sensors,
    ],
    channels: [{ kind: "ether", ipAddress: `127.0.1.${10 + floor}`, ipNode: 10 + floor }],
    files,
  };
}

function setpoints(rooms: readonly Room[]): Uint8Array {
  const symbols = rooms.map(({ name, use, setpoint }) => ({
    name: `${name}.Setpoint`,
    type: "R" as const,
    dynamic: true,
    initialValues: [Math.round(setpoint * 10)],
    comment: `${use}, in 0.1 °C`,
  }));
  return writeSymbolFile(symbols, "setpoints.csv");
}

function heating(rooms: readonly Room[]): string {
  const calls = rooms.map(({ name }) => `  Thermostat(${name}.Temperature, ${name}.Setpoint, ${name}.Valve)`);
  return ['$INCLUDE "thermostat.inc"', "", "  COB 0", "      0", ...calls, "  ECOB", ""].join("\n");
}

function lights(rooms: readonly Room[]): Uint8Array {
  const file = createFupla("lights.fup").block("Lights", "COB");
  for (const { name, lightMinutes } of rooms) {
    const mapped = (signal: string) => defineSymbol(`${name}.${signal}`, "F", { scope: "external" });
    file.page(name, (page) => {
      const delay = page.add(fbox.offDelay, { in: mapped("Presence"), time: lightMinutes * 600 });
      page.write(mapped("Light"), delay.q);
    });
  }
  return writeFupla(file.build());
}
