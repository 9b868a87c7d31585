import { DDC_ALARMS } from "./alarms.ts";
import { DDC_ANALOGUE } from "./analogue.ts";
import { DDC_FUSES } from "./fuses.ts";
import { DDC_GENERAL } from "./general.ts";
import { DDC_LIBRARY } from "./library.ts";
import { DDC_SETPOINTS } from "./setpoints.ts";

export const DDC = { ...DDC_LIBRARY, ...DDC_GENERAL, ...DDC_SETPOINTS, ...DDC_ANALOGUE, ...DDC_ALARMS, ...DDC_FUSES };
