// The library and function numbers of system functions, as CSF takes them.

export const COPY_TEXT = "6, 0";
export const SEND_MAIL = "9, 1";
export const QUERY_BY_NAME = "9, 7";
