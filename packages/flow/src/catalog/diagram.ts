import { countParts, groupBy, operandsOf, plural, storageOperands } from '@tapwright/core';
import type { Circuit, Memory, Node, Section } from '@tapwright/core';
import type { BlockDiagram } from './format.js';

/** A section, or a stream's ports. */
type Place = Section | string;

const OUTPUTS = ['m_axis_address', 'm_axis_data'];

const STEERING_KEYS = ['enable', 'selector', 'address'];

function partsOf(circuit: Circuit, section: Section): string[] {
  const { multipliers, adders, tables, registerBits, memoryWords } = countParts(
    circuit,
    (each) => each === section,
  );
  const counts = [
    [multipliers, 'multiplier'],
    [adders, 'adder'],
    [tables, 'table'],
    [memoryWords, 'memory word'],
    [registerBits, 'register bit'],
  ] as const;
  return counts.filter(([count]) => count > 0).map(([count, noun]) => plural(count, noun));
}

interface Use {
  readonly from: Place;
  readonly to: Place;
  readonly signal: Node;
  /** Set for an enable, a selector or an address. */
  readonly isSteering: boolean;
}

/** The operands that steer, and the others. A register's reset is left out. */
function operandsIn(subject: Node['operation'] | Memory['storage']): {
  steering: Node[];
  others: Node[];
} {
  const all = 'kind' in subject ? storageOperands(subject) : operandsOf(subject);
  const ports = 'writes' in subject ? subject.writes : [subject];
  const steering = all.filter((operand) =>
    ports.some((port) =>
      STEERING_KEYS.some((key) => (port as Record<string, unknown>)[key] === operand),
    ),
  );
  const reset = 'reset' in subject ? subject.reset : undefined;
  return {
    steering,
    others: all.filter((operand) => operand !== reset && !steering.includes(operand)),
  };
}

function channelOf({ name }: Node): string {
  return name.replace(/_t[a-z]+$/, '');
}

/** A read port is part of its RAM or shift register, wherever the word is used. */
function sectionOf({ operation, section }: Node): Section {
  const isPort = operation.op === 'read' && operation.memory.storage.kind !== 'table';
  return isPort ? operation.memory.section : section;
}

/** What leaves the datapath is data, and so is any word that goes into it without steering it. */
function isData({ from, to, signal, isSteering }: Use): boolean {
  const roleOf = (place: Place): string => (typeof place === 'string' ? 'port' : place.role);
  if (roleOf(from) === 'datapath') return !isSteering || roleOf(to) === 'datapath';
  return signal.width > 1 && !isSteering && [from, to].some((end) => roleOf(end) !== 'control');
}

/** Every use of a signal by a block, traced back to the block that makes it. */
function usesIn(circuit: Circuit): Use[] {
  const { nodes, inputs, outputs, memories } = circuit;
  // The reset and the stall reach nearly every register, so their wires would hide the rest.
  const hidden = new Set([
    ...inputs.filter((input) => !input.name.startsWith('s_axis_')),
    ...nodes.filter(
      ({ name, section }) => section.role === 'interface' && /(^|_)(reset|advance)$/.test(name),
    ),
  ]);
  const sharedSections = new Set([...hidden].map(({ section }) => section));
  const isWiring = ({ operation: { op }, section }: Node): boolean =>
    op !== 'input' && (['slice', 'concat', 'constant'].includes(op) || sharedSections.has(section));
  const originsOf = (node: Node): Node[] => {
    if (hidden.has(node)) return [];
    return isWiring(node) ? operandsOf(node.operation).flatMap(originsOf) : [node];
  };

  const usesBy = (to: Place, { steering, others }: ReturnType<typeof operandsIn>): Use[] =>
    [...steering, ...others].flatMap((operand) =>
      originsOf(operand).map((signal) => ({
        from: signal.operation.op === 'input' ? channelOf(signal) : sectionOf(signal),
        to,
        signal,
        isSteering: steering.includes(operand),
      })),
    );
  return [
    ...nodes
      .filter((node) => !isWiring(node))
      .flatMap((node) => usesBy(sectionOf(node), operandsIn(node.operation))),
    ...memories.flatMap(({ section, storage }) => usesBy(section, operandsIn(storage))),
    ...OUTPUTS.flatMap((channel) =>
      usesBy(channel, {
        steering: [],
        others: outputs.filter((port) => channelOf(port) === channel),
      }),
    ),
  ];
}

/** The block diagram that the IR itself has: a block for each section that holds logic or state. */
export function blockDiagram(circuit: Circuit): BlockDiagram {
  const crossings = usesIn(circuit).filter(({ from, to }) => from !== to);
  const connected = new Set(crossings.flatMap(({ from, to }) => [from, to]));
  const places: Place[] = [
    ...new Set(
      circuit.inputs
        .map(channelOf)
        .filter((each) => !OUTPUTS.includes(each) && connected.has(each)),
    ),
    ...circuit.sections.filter((each) => connected.has(each)),
    ...OUTPUTS.filter((each) => connected.has(each)),
  ];
  const wires = [...groupBy(crossings, ({ from }) => from)].flatMap(([from, leaving]) =>
    [...groupBy(leaving, ({ to }) => to)].map(([to, uses]) => {
      const data = uses.filter(isData);
      const signals = new Set((data.length > 0 ? data : uses).map(({ signal }) => signal));
      const bits = [...signals].reduce((sum, { width }) => sum + width, 0);
      return { from: places.indexOf(from), to: places.indexOf(to), bits, isData: data.length > 0 };
    }),
  );
  const blocks = places.map((place) =>
    typeof place === 'string'
      ? { title: place, role: 'port' as const, parts: [] }
      : { title: place.title, role: place.role, parts: partsOf(circuit, place) },
  );
  return { blocks, wires };
}
