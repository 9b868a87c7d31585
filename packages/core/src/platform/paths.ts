import path from "node:path";

/** Paths with forward slashes, as a `FileSystem` takes them. */
export const posix: {
  basename(path: string, suffix?: string): string;
  dirname(path: string): string;
  join(...paths: string[]): string;
  normalize(path: string): string;
  parse(path: string): { dir: string; name: string; ext: string };
  relative(from: string, to: string): string;
  resolve(...paths: string[]): string;
} = path.posix;
