/** "1 tap", "32 taps". */
export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : nouns}`;
}

/** "a, b or c". */
export function listed(items: readonly string[], conjunction: 'and' | 'or'): string {
  if (items.length < 2) return items.join('');
  return `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

/** A user's text, quoted for a message: on one line, short, and free of control characters. */
export function quoted(text: string): string {
  const shortened = text.length > 40 ? `${text.slice(0, 37)}...` : text;
  return JSON.stringify(shortened);
}

/** Text as one word of a POSIX shell's command line. */
export function forShell(text: string): string {
  return /^[\w.,:/+-]+$/.test(text) ? text : `'${text.replaceAll("'", String.raw`'\''`)}'`;
}
