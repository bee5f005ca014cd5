import type { Fact, Resources } from '@tapwright/core';
import type { CoreView } from '@tapwright/flow';
import type { VNode } from 'preact';

export function count(value: number): string {
  return value.toLocaleString('en');
}

export function Facts({ facts }: { facts: readonly Fact[] }): VNode {
  return (
    <dl class="facts">
      {facts.map(({ label, value }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

interface HeadlineProps {
  /** Missing until they are estimated. */
  readonly resources?: Resources;
  readonly clocksPerSample: number;
  readonly latency: number;
}

/** The figures that decide whether a core fits. */
export function Headline({ resources, clocksPerSample, latency }: HeadlineProps): VNode {
  const figures = [
    ['LUTs', resources?.luts],
    ['Flip-flops', resources?.flipFlops],
    ['DSPs', resources?.dsps],
    ['Block RAMs', resources?.blockRams],
    ['Clocks a sample', clocksPerSample],
    ['Latency', latency],
  ] as const;
  return (
    <dl class="headline">
      {figures.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value === undefined ? '–' : count(value)}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Checks({ checks, accuracy }: Pick<CoreView, 'checks' | 'accuracy'>): VNode {
  return (
    <ul class="checks">
      {checks.map(({ label, outputs, failures }) => (
        <li key={label} class={failures.length > 0 ? 'problem' : 'passed'}>
          {label}: {failures.join(' ') || `${count(outputs)} outputs exact`}
        </li>
      ))}
      {accuracy?.facts.map(({ label, value }) => (
        <li key={label} class={accuracy.isVerified ? 'passed' : 'problem'}>
          {label}: {value}
        </li>
      ))}
    </ul>
  );
}
