import highlighter from 'highlight.js/lib/core';
import verilog from 'highlight.js/lib/languages/verilog';
import vhdl from 'highlight.js/lib/languages/vhdl';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { Scroller } from './controls.js';

highlighter.registerLanguage('verilog', verilog);
highlighter.registerLanguage('vhdl', vhdl);

const MOST_LINES = 3000;

/** Highlighted HDL. The highlighter escapes the text. */
export function Listing({ text, language }: { text: string; language: string }): VNode {
  const lines = useMemo(() => text.split('\n'), [text]);
  const html = useMemo(
    () => highlighter.highlight(lines.slice(0, MOST_LINES).join('\n'), { language }).value,
    [lines, language],
  );
  return (
    <>
      <Scroller label="HDL">
        <pre class="listing" dangerouslySetInnerHTML={{ __html: html }} />
      </Scroller>
      {lines.length > MOST_LINES && (
        <p class="muted">The download has the other {lines.length - MOST_LINES} lines.</p>
      )}
    </>
  );
}
