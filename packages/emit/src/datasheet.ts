import {
  CHECK_LABELS,
  controlsOf,
  countParts,
  describeAccuracy,
  describeActivity,
  describeFormat,
  describeMeasurements,
  describeRange,
  flagOf,
  hasInput,
  laneSlots,
} from '@tapwright/core';
import type { Core, Counts, Fact, Listing, Measurements, Plot, Timeline } from '@tapwright/core';
import { LANGUAGES } from './languages.js';
import { portMeanings, portsOf } from './ports.js';
import { citation } from './summary.js';
import type { Summary } from './summary.js';
import { alignColumns, oneLine, wrapLine } from './text.js';
import { VERSION } from './version.js';

const COUNT_LABELS: Readonly<Record<keyof Counts, string>> = {
  multipliers: 'Multipliers',
  adders: 'Adders',
  tables: 'Tables',
  tableWords: 'Table words',
  tableBits: 'Table bits',
  tableReads: 'Table reads',
  registers: 'Registers',
  registerBits: 'Register bits',
  memoryWords: 'Memory words',
};

export const VHDL_CHECK_NOTE =
  'Yosys reads no VHDL, so its check and its figures are of the same circuit in Verilog. The bench checks the VHDL itself.';

const FRACTION_NOTE =
  'Fraction bits take the input as integers. If yours has some, add them to those of the output.';

export function pictureFileName(core: Core, { name }: Plot | Timeline): string {
  return `${core.name}_${name}.svg`;
}

function image(core: Core, picture: Plot | Timeline): string {
  return `![${escapeMarkdown(picture.title)}](${pictureFileName(core, picture)})`;
}

function escapeMarkdown(text: string): string {
  return oneLine(text).replace(/[\\`*<>[\]|&]/g, '\\$&');
}

function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  // The empty last column makes the real ones all padded.
  const [head = [], ...body] = alignColumns([headings, ...rows].map((row) => [...row, '']));
  const rule = head.map((cell) => '-'.repeat(cell.length));
  return [head, rule, ...body].map((row) => `| ${row.join(' | ')}`.trimEnd()).join('\n');
}

function factTable(facts: readonly Fact[]): string {
  const rows = facts.map(({ label, value }) => [label, value].map(escapeMarkdown));
  return table(['Property', 'Value'], rows);
}

function fenced(language: string, lines: readonly string[]): string {
  return ['```' + language, ...lines, '```'].join('\n');
}

export function datasheet(core: Core, summary: Summary, measurements: Measurements): string {
  const paragraphs = [
    `# ${core.name}`,
    `${escapeMarkdown(summary.title)}. ${escapeMarkdown(core.description ?? '')}`.trimEnd(),
    fenced('text', [oneLine(summary.formula)]),
    factTable([...summary.facts, ...summary.interfaceFacts]),
    ...summary.plots.map((plot) => image(core, plot)),
    ...notes(core),
    ...portSections(core),
    '## Instantiation',
    fenced(core.hdl, LANGUAGES[core.hdl].instantiation(core)),
    ...resources(core, measurements),
    ...activity(measurements),
    ...trial(core, measurements),
    ...verification(core, measurements),
    ...architecture(core, summary),
    ...coefficients(summary),
    ...[...(summary.listings ?? []), ...(core.listings ?? [])].flatMap(listing),
    ...parameters(core),
  ];
  return `${paragraphs.join('\n\n')}\n`;
}

function notes({ shape, claims, circuit }: Core): string[] {
  const lines = (shape?.notes ?? '')
    .replaceAll('{latency}', String(claims.latency))
    .replaceAll('{multipliers}', String(countParts(circuit).multipliers))
    .split('\n')
    .filter((line) => line.trim() !== '');
  if (lines.length === 0) return [];
  return ['## Notes', lines.map((line) => `- ${escapeMarkdown(line)}`).join('\n')];
}

function portSections({ circuit, streams }: Core): string[] {
  const meanings = portMeanings(streams);
  const ports = portsOf(circuit).map(({ name, direction, width }) => [
    `\`${name}\``,
    direction,
    String(width),
    escapeMarkdown(meanings.get(name) ?? ''),
  ]);
  const channels = [
    { direction: 'input', stream: streams.input },
    ...controlsOf(streams).map(({ control, stream }) => ({ direction: control, stream })),
    { direction: 'output', stream: streams.output },
    ...(streams.address ? [{ direction: 'address', stream: streams.address }] : []),
  ];
  const lanes = channels.flatMap(({ direction, stream }) =>
    laneSlots(stream).map(({ lane, offset }) => [
      lane.name,
      direction,
      `${offset + lane.width - 1}:${offset}`,
      describeFormat(lane),
      String(lane.fraction),
      describeRange(lane.range),
    ]),
  );
  return [
    '## Ports',
    table(['Port', 'Direction', 'Bits', 'Meaning'], ports),
    '## Number formats',
    table(['Lane', 'Direction', 'Bits of tdata', 'Format', 'Fraction bits', 'Range'], lanes),
    ...(hasInput(streams) ? [FRACTION_NOTE] : []),
  ];
}

function resources({ target }: Core, measurements: Measurements): string[] {
  const estimate = measurements.resources;
  if (!estimate) return ['## Resources', 'Not measured for this build.'];
  return [
    '## Resources',
    factTable(describeMeasurements(measurements)),
    `Measured for ${target.title} with Yosys ${estimate.yosysVersion}, by ` +
      `\`${estimate.command}\`. LUTs include shift registers and LUT RAM. A vendor's tool will ` +
      'give other figures.',
  ];
}

function activity({ activity: counted }: Measurements): string[] {
  if (!counted) return [];
  return [
    '## Switching activity',
    factTable(describeActivity(counted)),
    "Counted in the datapath's storage, on the simulated circuit with blocks back to back. " +
      'They rank designs by dynamic power, but leave out control, multiplexers and handshake.',
  ];
}

function trial(core: Core, { trial: findings }: Measurements): string[] {
  if (!findings) return [];
  return [
    '## Trial on the simulated circuit',
    factTable(findings.facts),
    ...findings.plots.map((plot) => image(core, plot)),
  ];
}

function verification({ name, hdl }: Core, { checks, accuracy }: Measurements): string[] {
  const language = LANGUAGES[hdl];
  const rows = checks.map(({ subject, outputs, failures }) => [
    CHECK_LABELS[subject],
    String(outputs),
    failures.length === 0 ? 'exact' : escapeMarkdown(failures.join(' ')),
  ]);
  const verdicts = (accuracy ? describeAccuracy(accuracy) : []).map(({ label, value }) =>
    escapeMarkdown(`${label}: ${value}.`),
  );
  return [
    '## Verification',
    rows.length > 0 ? table(['Check', 'Outputs', 'Result'], rows) : 'Not checked for this build.',
    ...verdicts,
    ...(hdl === 'vhdl' && rows.length > 0 ? [VHDL_CHECK_NOTE] : []),
    `The test bench runs in any ${language.title} simulator:`,
    fenced('sh', [language.benchCommand(name)]),
  ];
}

function architecture(core: Core, summary: Summary): string[] {
  const { circuit, preset, timelines = [] } = core;
  const counts = countParts(circuit);
  const shown = (Object.keys(COUNT_LABELS) as (keyof Counts)[]).filter(
    (kind) => counts[kind] > 0 || kind === 'multipliers',
  );
  const paragraphs = [
    '## Architecture',
    factTable(summary.architectureFacts),
    'The datapath before synthesis, without control, rounding and handshake:',
    table(
      shown.map((kind) => COUNT_LABELS[kind]),
      [shown.map((kind) => String(counts[kind]))],
    ),
    ...timelines.flatMap((each) => [image(core, each), escapeMarkdown(each.caption)]),
  ];
  if (!preset?.paper || !preset.published) return paragraphs;
  return [
    ...paragraphs,
    `Published for the design of preset ${escapeMarkdown(`${preset.name} in ${citation(preset.paper)}`)}:`,
    factTable(preset.published),
  ];
}

function listing({ title, headings, rows }: Listing): string[] {
  return [
    `## ${escapeMarkdown(title)}`,
    table(
      headings.map(escapeMarkdown),
      rows.map((row) => row.map(escapeMarkdown)),
    ),
  ];
}

function coefficients(summary: Summary): string[] {
  const lines = Object.entries(summary.coefficients).flatMap(([symbol, values]) =>
    wrapLine(`${oneLine(symbol)} = ${values.join(', ')}`, ' '.repeat(symbol.length + 3)),
  );
  const title = escapeMarkdown(summary.coefficientsTitle ?? 'Coefficients');
  return lines.length > 0 ? [`## ${title}`, fenced('text', lines)] : [];
}

function parameters({ name, parameters: values, shape }: Core): string[] {
  const rows = Object.entries(values)
    .filter(([key, value]) => !Array.isArray(value) && !(key === 'notes' && shape?.notes))
    .map(([key, value]) => [`\`${flagOf(key)}\``, escapeMarkdown(String(value))]);
  return [
    '## Parameters',
    table(['Flag', 'Value'], rows),
    `Generated by Tapwright ${VERSION}. \`tapwright build --config ${name}.json\` makes it again.`,
  ];
}
