import { basename, dirname, join, normalize, parse, relative, resolve } from "pathe";

export const posix = { basename, dirname, join, normalize, parse, relative, resolve };
