import { InvalidArgumentError, Option } from "commander";

const TYPES = [
  "I",
  "O",
  "F",
  "R",
  "T",
  "C",
  "K",
  "TEXT",
  "DB",
  "DBX",
  "SEMA",
  "COB",
  "XOB",
  "PB",
  "FB",
  "SB",
  "ST",
  "TR",
];

export function typeOption(): Option {
  return new Option("--type <types>", "keep these types, such as I,O").argParser((text, earlier: string[] = []) => {
    const types = text.split(",").map((type) => type.trim().toUpperCase());
    if (types.every((type) => TYPES.includes(type))) return [...earlier, ...types];
    throw new InvalidArgumentError(`Give some of ${TYPES.join(", ")}.`);
  });
}
