declare module "iconv-lite/encodings/sbcs-*" {
  /** By a name of small letters and digits: another name, or the characters of all bytes or of the upper half. */
  const tables: Readonly<Record<string, string | { readonly chars?: string }>>;
  export default tables;
}
