/** A template that renders to `text`, but for the one final newline that Jinja drops. */
export function escapeJinja(text: string): string {
  return text.replace(/\{+[{%#]/g, (opener) => `{{ '${opener}' }}`);
}
