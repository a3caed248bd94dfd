/** Stands for a stretch of text that could not be computed. Unicode promises that it is never a character. */
export const UNKNOWN_MARK = "\uFFFF";
