import type { VNode } from 'preact';
import { LinePlot } from '../figures/line-plot.js';
import { saveFile, saveZip } from '../files.js';
import { Command } from '../parts/controls.js';
import { Checks, Facts, Headline } from '../parts/facts.js';
import { Listing } from '../parts/listing.js';
import type { Generated } from './worker.js';

interface Props {
  readonly core: Generated;
  readonly notes: readonly string[];
  /** False while the settings have moved on, so that nobody downloads the core before. */
  readonly isCurrent: boolean;
  readonly onEstimate: () => void;
}

export function Result({ core, notes, isCurrent, onEstimate }: Props): VNode {
  const { name, title, view, files = {}, resources } = core;
  const [source, text = ''] = Object.entries(files)[0] ?? [];
  // Unlike `disabled`, this leaves the keyboard's focus where it is.
  const action = (isOpen: boolean, act: () => void): object => ({
    'aria-disabled': !isOpen,
    onClick: () => isOpen && act(),
  });
  return (
    <div class={isCurrent ? undefined : 'outdated'}>
      <section class="card">
        <h2>{title}</h2>
        <Headline {...core} />
        <Checks {...view} />
        {source && (
          <div class="actions">
            <button class="primary" {...action(isCurrent, () => void saveZip(name, files))}>
              Download .zip
            </button>
            <button {...action(isCurrent, () => saveFile(source, text))}>Download {source}</button>
            <button {...action(isCurrent && !resources, onEstimate)}>Estimate with Yosys</button>
          </div>
        )}
        {notes.map((note) => (
          <p key={note} class="note">
            {note}
          </p>
        ))}
        <h3>The same on the command line</h3>
        <Command text={core.command} />
        <Facts facts={view.facts} />
      </section>
      {view.plots.map((plot) => (
        <section key={plot.name} class="card">
          <h2>{plot.title}</h2>
          <LinePlot plot={plot} />
        </section>
      ))}
      {source && (
        <section class="preview">
          <Listing text={text} language={core.hdl} />
        </section>
      )}
    </div>
  );
}
