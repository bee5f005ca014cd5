import type { CoreView } from '@tapwright/flow';
import type { VNode } from 'preact';
import { BlockDiagram } from './block-diagram.js';
import { LinePlot } from './line-plot.js';
import { TimingDiagram } from './timing-diagram.js';

/** All the pictures of one core. They need the plotting library, so they load when first shown. */
export function CoreFigures({ view: { plots, diagram, waveform } }: { view: CoreView }): VNode {
  return (
    <>
      {plots.map((plot) => (
        <section key={plot.name} class="card">
          <h2>{plot.title}</h2>
          <LinePlot plot={plot} />
        </section>
      ))}
      <section class="card">
        <h2>Block diagram</h2>
        <BlockDiagram diagram={diagram} />
        <p class="muted">
          Drawn from the circuit. Each block is a heading in the HDL, and numbers are bits. Control
          is dashed; reset and stalling are left out.
        </p>
      </section>
      <section class="card">
        <h2>Timing</h2>
        <TimingDiagram waveform={waveform} />
        <p class="muted">
          From a simulation, in which the sink stalls for two clocks. A dashed line marks clocks
          that are left out.
        </p>
      </section>
    </>
  );
}
