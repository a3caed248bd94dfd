/** `text` made safe between double quotes: nothing in it expands or ends the string. */
export function escapeDoubleQuoted(text: string): string {
  return text.replace(/[\\"$`]/g, "\\$&");
}

/** One shell word that means exactly `text`, quoted only if it has to be. */
export function quoteWord(text: string): string {
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(text) ? text : singleQuote(text);
}

export function singleQuote(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}
