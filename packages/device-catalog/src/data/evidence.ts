import type { Evidence } from "../entries.ts";

export const PG5_FILE: Evidence = { basis: "pg5-file" };
export const PG5_MANUAL: Evidence = { basis: "pg5-manual" };
export const RECALLED: Evidence = { basis: "recalled" };
export const DOUBTFUL: Evidence = { basis: "recalled", doubtful: true };

export const vendor = (source: string): Evidence => ({ basis: "vendor", source });
export const reseller = (source: string): Evidence => ({ basis: "reseller", source });

/** A page of a vendor's hardware manual at easymanua.ls. */
export const manualPage = (book: string, page: number): Evidence =>
  vendor(`https://www.easymanua.ls/sbc/${book}/manual?p=${page}`);

/** A page of a vendor's hardware manual at manualshive.com. */
export const hivePage = (path: string, language = "en"): Evidence =>
  vendor(`https://manualshive.com/${language}/manual/sbc/${path}`);
