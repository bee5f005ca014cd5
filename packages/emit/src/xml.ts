import { oneLine } from './text.js';

export function escapeXml(text: string): string {
  return oneLine(text).replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** An element as lines. Its content is text, or other elements. */
export function element(
  tag: string,
  content: string | readonly (readonly string[])[] = [],
  attributes: Readonly<Record<string, string>> = {},
): string[] {
  const settings = Object.entries(attributes).map(
    ([name, value]) => `${name}="${escapeXml(value)}"`,
  );
  const start = [tag, ...settings].join(' ');
  if (typeof content === 'string') return [`<${start}>${escapeXml(content)}</${tag}>`];
  if (content.length === 0) return [`<${start}/>`];
  return [`<${start}>`, ...content.flat().map((line) => `  ${line}`), `</${tag}>`];
}
