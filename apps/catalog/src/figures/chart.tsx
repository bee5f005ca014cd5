import * as Plot from '@observablehq/plot';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

interface Props {
  /** Says in words what it shows. */
  readonly label: string;
  /** Options for the width that there is room for. */
  readonly options: (width: number) => Plot.PlotOptions;
}

/** A plot that follows the width of its place, and the page's colours. */
export function Chart({ label, options }: Props): VNode {
  const place = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = place.current;
    if (!element) return undefined;
    let drawnWidth = 0;
    const observer = new ResizeObserver(() => {
      const width = element.clientWidth;
      if (width === drawnWidth || width === 0) return;
      drawnWidth = width;
      const plot = Plot.plot({
        width,
        style: { fontSize: '12px', fontFamily: 'inherit' },
        ...options(width),
      });
      // The place has the label. The library's own, on each group of marks, would be noise.
      plot.setAttribute('aria-hidden', 'true');
      element.replaceChildren(plot);
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, [options]);
  return <div class="chart" ref={place} role="img" aria-label={label} />;
}
