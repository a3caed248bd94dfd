/** A list may open after these. */
const LIST_OPENERS = ["$", "{", "/", "[", ":", ",", "~", "<", '"', ".", "|", "@", "-"];

/**
 * No list opens after these. They start a new request all the same: while VS Code waits for the answer about one
 * word, it asks nothing about the next, and then shows no list for it.
 */
export const WORD_SEPARATORS = [" ", "(", ")", "]", "}", "=", "+", "!", ">", "'", ";", "&", "?", "*", "%"];

export const TRIGGER_CHARACTERS = [...LIST_OPENERS, ...WORD_SEPARATORS];
