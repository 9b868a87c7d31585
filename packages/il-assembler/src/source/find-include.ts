const ELSEWHERE = /^(<\$\w+>|[A-Za-z]:|\/)/;

/**
 * Picks the file that an `$INCLUDE` means from a list of names, as Windows would: with either slash and in any letter
 * case. It looks beside the including file, then from the root of the list. A bare name, or a path of another machine
 * such as `<$ProjDir>\Libs\pump.inc`, also finds the one file whose path ends the same way.
 */
export function findInclude(fileNames: Iterable<string>, path: string, includedFrom: string): string | undefined {
  const written = path.replaceAll("\\", "/");
  const wanted = normalize(written.replace(/^<\$\w+>\/?/, ""));
  const base = wanted.slice(wanted.lastIndexOf("/") + 1).toLowerCase();
  const files = [...fileNames]
    .filter((name) => name.toLowerCase().endsWith(base))
    .map((name) => ({ name, path: normalize(name) }));
  for (const candidate of [normalize(`${includedFrom}/../${written}`), wanted]) {
    const matches = files.filter((file) => file.path.toLowerCase() === candidate.toLowerCase());
    if (matches.length > 0) return (matches.find((file) => file.path === candidate) ?? matches[0])?.name;
  }
  if (written.includes("/") && !ELSEWHERE.test(written)) return undefined;
  const tail = `/${wanted.toLowerCase()}`;
  const matches = files.filter((file) => {
    const own = `/${file.path.toLowerCase()}`;
    return own.endsWith(tail) || (!written.startsWith("<") && tail.endsWith(own));
  });
  return matches.length === 1 ? matches[0]?.name : undefined;
}

function normalize(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[\\/]/)) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return parts.join("/");
}
