/** An operator with two operands, as IL writes it. */
export type Operator =
  | "+"
  | "-"
  | "*"
  | "/"
  | "%"
  | "<<"
  | ">>"
  | "&"
  | "^"
  | "|"
  | "="
  | "<>"
  | "<"
  | "<="
  | ">"
  | ">=";
