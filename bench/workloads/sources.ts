import { createRandom, repeat } from "../measure.ts";

// Source text as people write it, with symbols, labels and comments, and as many lines of the same make for GNU as.

/** Each line as IL and for x86-64. `{#}` makes a label unique, and `{F}`, `{R}` and `{K}` become symbols or a number. */
const PATTERN: readonly (readonly [string, string])[] = [
  ["; Run the pump while there is demand", "# Run the pump while there is demand"],
  ["        STH     {F}", "        movb    {F}(%rbx), %al"],
  ["        ANL     {F}     ; unless it is blocked", "        andb    {F}(%rbx), %al  # unless it is blocked"],
  ["        ORH     {F}", "        orb     {F}(%rbx), %al"],
  ["        OUT     {F}", "        movb    %al, {F}(%rbx)"],
  ["        JR      L skip{#}", "        jz      skip{#}"],
  ["        ADD     {R}", "        movl    {R}(%rbx), %edx"],
  ["                K {K}", "        addl    $({K}), %edx"],
  ["                {R}", "        movl    %edx, {R}(%rbx)"],
  ["        LD      {R}", "        leaq    {R}(%rbx), %rsi"],
  ["                {K} * 10 + 1", "        movl    $({K}) * 10 + 1, (%rsi)"],
  ["skip{#}: CMP    {R}", "skip{#}: movl   {R}(%rbx), %edx"],
  ["                {R}", "        cmpl    {R}(%rbx), %edx"],
  ["        ACC     N", "        setl    %al"],
  ["        SET     {F}", "        orb     %al, {F}(%rbx)"],
];

/** One line in twelve declares a symbol. */
const LINES_PER_SYMBOL_PAIR = 24;

export interface Source {
  readonly il: string;
  readonly assembly: string;
}

/** A PB with its own symbols, which calls the PB of the file before it. File 0 holds the COB instead. */
export function generateSource(file: number, lines: number): Source {
  const random = createRandom(file + 1);
  const pairs = Math.floor(lines / LINES_PER_SYMBOL_PAIR);
  const name = (kind: string, n: number): string => `Unit${file}_${kind === "F" ? "Flag" : "Value"}${n}`;
  const rows: (readonly [string, string])[] = repeat(pairs, (n) =>
    ["F", "R"].map((kind) => [`${name(kind, n)} EQU ${kind}`, `.set ${name(kind, n)}, ${4 * n}`] as const),
  ).flat();
  rows.push([`PUBL Unit${file}`, `.globl Unit${file}`], [`Unit${file} EQU ${file ? "PB" : "COB"}`, ".text"]);
  rows.push(file > 1 ? [`EXTN Unit${file - 1}`, `.extern Unit${file - 1}`] : ["", ""]);
  rows.push(file ? [`PB Unit${file}`, `Unit${file}:`] : ["COB Unit0\n 0", "Unit0:\n nop"]);
  if (file > 1) rows.push([`CPB Unit${file - 1}`, `call Unit${file - 1}`]);
  const room = lines - rows.length - (file ? 1 : 2);
  for (let rung = 0; rung < Math.floor(room / PATTERN.length); rung++) {
    for (const row of PATTERN) {
      const values = {
        F: name("F", random(pairs)),
        R: name("R", random(pairs)),
        K: random(1000),
        "#": `${file}_${rung}`,
      };
      const fill = (text: string): string =>
        text.replace(/\{(.)\}/g, (_, key: keyof typeof values) => `${values[key]}`);
      rows.push([fill(row[0]), fill(row[1])]);
    }
  }
  rows.push(...repeat(room % PATTERN.length, () => ["NOP", "nop"] as const), [file ? "EPB" : "ECOB", "ret"]);
  return { il: rows.map(([il]) => `${il}\n`).join(""), assembly: rows.map(([, assembly]) => `${assembly}\n`).join("") };
}

export function generateFiles(files: number, linesEach: number): Record<string, string> {
  return Object.fromEntries(repeat(files, (file) => [`unit${file}.src`, generateSource(file, linesEach).il]));
}

/** Public symbols in one file, which another declares and uses. One in five is dynamic. */
export function generateSymbols(count: number): Record<string, string> {
  const names = repeat(count, (n) => `Floor${n % 50}.Point${n}`);
  const place = (n: number): string => (n % 5 ? `F ${n % 2000}` : "R");
  const uses = names.map((name, n) => `${n % 5 ? "STH" : "INC"} ${name}`);
  return {
    "symbols.src": names.map((name, n) => `${name} EQU ${place(n)}\nPUBL ${name}\n`).join(""),
    "main.src": [...names.map((name) => `EXTN ${name}`), "COB 0\n 0", ...uses, "ECOB"].join("\n"),
  };
}
