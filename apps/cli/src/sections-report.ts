import { sumOf, times } from '@tapwright/core';
import type { Fact } from '@tapwright/core';

/** b0, b1, b2, a0, a1, a2. */
type Section = readonly number[];

interface Pole {
  readonly radius: number;
  /** From 0 to 1, which is half the sample rate. */
  readonly frequency: number;
}

export interface SectionsReport {
  readonly sections: readonly Section[];
  /** For each section. Of two complex poles, only the upper one is listed. */
  readonly poles: readonly (readonly Pole[])[];
  readonly isStable: boolean;
  readonly dcGain: number;
  readonly peakGain: number;
}

const FREQUENCIES = 4096;

function polesOf([, , , a0 = 1, a1 = 0, a2 = 0]: Section): Pole[] {
  const centre = -a1 / a0 / 2;
  const discriminant = centre ** 2 - a2 / a0;
  const spread = Math.sqrt(Math.abs(discriminant));
  if (discriminant < 0) {
    return [
      { radius: Math.hypot(centre, spread), frequency: Math.atan2(spread, centre) / Math.PI },
    ];
  }
  return [centre + spread, centre - spread]
    .filter((root) => root !== 0)
    .map((root) => ({ radius: Math.abs(root), frequency: Number(root < 0) }));
}

function gainAt(sections: readonly Section[], frequency: number): number {
  const [cosine, sine] = [Math.cos(Math.PI * frequency), Math.sin(Math.PI * frequency)];
  const magnitude = ([first = 0, middle = 0, last = 0]: Section): number =>
    Math.hypot((first + last) * cosine + middle, (first - last) * sine);
  return sections.reduce(
    (gain, section) => (gain * magnitude(section)) / magnitude(section.slice(3)),
    1,
  );
}

export function reportOn(sections: readonly Section[]): SectionsReport {
  const poles = sections.map(polesOf);
  const frequencies = [
    ...times(FREQUENCIES + 1, (step) => step / FREQUENCIES),
    ...poles.flat().map(({ frequency }) => frequency),
  ];
  return {
    sections,
    poles,
    isStable: poles.flat().every(({ radius }) => radius < 1),
    dcGain: sections.reduce(
      (gain, section) => (gain * sumOf(section.slice(0, 3))) / sumOf(section.slice(3)),
      1,
    ),
    peakGain: Math.max(...frequencies.map((frequency) => gainAt(sections, frequency))),
  };
}

function rounded(value: number): number {
  return Number(value.toPrecision(6));
}

function describePoles(poles: readonly Pole[]): string {
  const shown = poles.map(({ radius, frequency }) =>
    frequency % 1 === 0
      ? String(rounded(frequency === 0 ? radius : -radius))
      : `a pair of radius ${rounded(radius)} at ${rounded(frequency)} of half the sample rate`,
  );
  return shown.join(' and ') || 'none';
}

export function factsOf({ sections, poles, isStable, dcGain, peakGain }: SectionsReport): Fact[] {
  const withDecibels = (gain: number): string =>
    `${rounded(gain)} (${(20 * Math.log10(Math.abs(gain)) + 1e-9).toFixed(2)} dB)`;
  return [
    {
      label: 'Sections',
      value: `${sections.length}, ${isStable ? 'stable' : 'NOT stable'}, with a1 and a2 subtracted`,
    },
    ...sections.flatMap((section, index) => [
      {
        label: `Section ${index}`,
        value: `b = ${section.slice(0, 3).join(', ')}; a = ${section.slice(3).join(', ')}`,
      },
      { label: '  Poles', value: describePoles(poles[index] ?? []) },
    ]),
    { label: 'DC gain', value: Math.abs(dcGain) < 1e-12 ? '0' : withDecibels(dcGain) },
    { label: 'Peak gain', value: withDecibels(peakGain) },
  ];
}
