import MarkdownIt from 'markdown-it';
import type { VNode } from 'preact';

/** Markdown as a part of a page. HTML in it stays text. `folder` is where its pictures are. */
export function Datasheet({ text, folder }: { text: string; folder: string }): VNode {
  const markdown = new MarkdownIt({ html: false });
  markdown.normalizeLink = (file) => folder + encodeURIComponent(file);
  const html = markdown
    // The page has the title already.
    .render(text.replace(/^# .*\n/, ''))
    // What may scroll sideways must be within the keyboard's reach.
    .replace(/<(table|pre)>/g, '<$1 tabindex="0">');
  return <article class="datasheet" dangerouslySetInnerHTML={{ __html: html }} />;
}
