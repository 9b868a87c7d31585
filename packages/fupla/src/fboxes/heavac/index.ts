import { HEAVAC_AIR } from "./air.ts";
import { HEAVAC_AVERAGE } from "./average.ts";
import { HEAVAC_CLOCKS } from "./clocks.ts";
import { HEAVAC_CONTROLLERS } from "./controllers.ts";
import { HEAVAC_FILTERS } from "./filters.ts";
import { HEAVAC_GENERAL } from "./general.ts";
import { HEAVAC_INIT } from "./init.ts";
import { HEAVAC_LOAD_SHEDDING } from "./load-shedding.ts";
import { HEAVAC_MONITORS } from "./monitors.ts";
import { HEAVAC_ROTATION } from "./rotation.ts";
import { HEAVAC_SENSORS } from "./sensors.ts";
import { HEAVAC_SEQUENCES } from "./sequences.ts";
import { HEAVAC_SIMPLE_CONTROLLERS } from "./simple-controllers.ts";

export const HEAVAC = {
  ...HEAVAC_INIT,
  ...HEAVAC_GENERAL,
  ...HEAVAC_MONITORS,
  ...HEAVAC_CLOCKS,
  ...HEAVAC_FILTERS,
  ...HEAVAC_AVERAGE,
  ...HEAVAC_CONTROLLERS,
  ...HEAVAC_SEQUENCES,
  ...HEAVAC_AIR,
  ...HEAVAC_LOAD_SHEDDING,
  ...HEAVAC_ROTATION,
  ...HEAVAC_SENSORS,
  ...HEAVAC_SIMPLE_CONTROLLERS,
};
