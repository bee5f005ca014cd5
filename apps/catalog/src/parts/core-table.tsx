import type { CatalogEntry, PassedEntry } from '@tapwright/flow';
import type { VNode } from 'preact';
import { hrefOf } from '../route.js';
import { count } from './facts.js';

export interface Figure {
  readonly key: string;
  readonly label: string;
  readonly of: (core: PassedEntry) => number;
}

export const FIGURES: readonly Figure[] = [
  { key: 'luts', label: 'LUTs', of: ({ resources }) => resources.luts },
  { key: 'flip-flops', label: 'Flip-flops', of: ({ resources }) => resources.flipFlops },
  { key: 'dsps', label: 'DSPs', of: ({ resources }) => resources.dsps },
  { key: 'block-rams', label: 'Block RAMs', of: ({ resources }) => resources.blockRams },
  { key: 'clocks', label: 'Clocks a sample', of: ({ clocksPerSample }) => clocksPerSample },
];

function Row({ core }: { core: CatalogEntry }): VNode {
  const hasPassed = core.status === 'passed';
  return (
    <tr>
      <th scope="row">
        <a href={hrefOf(['cores', core.id])}>{core.id}</a>
        {hasPassed && core.paper && <span class="tag">paper</span>}
        {hasPassed && core.isVerified === false && <span class="tag problem">not verified</span>}
        {hasPassed && (
          <small>
            {core.title}. {core.description}
          </small>
        )}
      </th>
      <td data-label="Kernel">{core.kernel}</td>
      <td data-label="Architecture">{core.arch}</td>
      {hasPassed ? (
        <>
          <td data-label="Target">{core.target}</td>
          {FIGURES.map(({ key, label, of }) => (
            <td key={key} data-label={label} class={of(core) === 0 ? 'number muted' : 'number'}>
              {count(of(core))}
            </td>
          ))}
        </>
      ) : (
        <td colSpan={FIGURES.length + 1}>
          <span class="tag failing">failing</span>
        </td>
      )}
    </tr>
  );
}

/** A table on a wide screen, and a list of cards on a narrow one. */
export function CoreTable({ cores }: { cores: readonly CatalogEntry[] }): VNode {
  return (
    <table class="cores">
      <thead>
        <tr>
          {['Core', 'Kernel', 'Architecture', 'Target'].map((label) => (
            <th key={label} scope="col">
              {label}
            </th>
          ))}
          {FIGURES.map(({ label }) => (
            <th key={label} scope="col" class="number">
              {label}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {cores.map((core) => (
          <Row key={core.id} core={core} />
        ))}
      </tbody>
    </table>
  );
}
