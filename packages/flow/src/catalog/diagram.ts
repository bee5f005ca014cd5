import { countParts, groupBy, operandsOf, plural, PORTS, storageOperands } from '@tapwright/core';
import type { Circuit, Node, Section } from '@tapwright/core';
import type { BlockDiagram } from './format.js';

/** A section, or a stream's ports. */
type Place = Section | 's_axis_data' | 'm_axis_data';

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

/** Every use of a signal by a block, traced back to the block that makes it. */
function usesIn(circuit: Circuit): { from: Place; to: Place; signal: Node }[] {
  const { nodes, inputs, outputs, memories } = circuit;
  const streamed = new Set<string>([
    PORTS.input.valid,
    PORTS.input.data,
    PORTS.input.last,
    PORTS.input.user,
  ]);
  // The reset and the stall reach nearly every register, so their wires would hide the rest.
  const hidden = new Set([
    ...inputs.filter(({ name }) => !streamed.has(name)),
    ...nodes.filter(({ name }) => name === 'reset' || name === 'advance'),
  ]);
  const sharedSections = new Set([...hidden].map(({ section }) => section));
  const isWiring = ({ operation: { op }, section }: Node): boolean =>
    op !== 'input' && (['slice', 'concat', 'constant'].includes(op) || sharedSections.has(section));
  const originsOf = (node: Node): Node[] => {
    if (hidden.has(node)) return [];
    return isWiring(node) ? operandsOf(node.operation).flatMap(originsOf) : [node];
  };

  const readers: (readonly [Place, readonly Node[]])[] = [
    ...nodes
      .filter((node) => !isWiring(node))
      .map(({ section, operation }) => [section, operandsOf(operation)] as const),
    ...memories.map(({ section, storage }) => [section, storageOperands(storage)] as const),
    ['m_axis_data', outputs.filter(({ name }) => name.startsWith('m_axis_data'))],
  ];
  return readers.flatMap(([to, operands]) =>
    operands.flatMap(originsOf).map((signal) => ({
      from: signal.operation.op === 'input' ? 's_axis_data' : signal.section,
      to,
      signal,
    })),
  );
}

/** The block diagram that the IR itself has: a block for each section that holds logic or state. */
export function blockDiagram(circuit: Circuit): BlockDiagram {
  const crossings = usesIn(circuit).filter(({ from, to }) => from !== to);
  const connected = new Set(crossings.flatMap(({ from, to }) => [from, to]));
  const places: Place[] = [
    's_axis_data',
    ...circuit.sections.filter((each) => connected.has(each)),
    'm_axis_data',
  ];
  const wires = [...groupBy(crossings, ({ from }) => from)].flatMap(([from, leaving]) =>
    [...groupBy(leaving, ({ to }) => to)].map(([to, alike]) => ({
      from: places.indexOf(from),
      to: places.indexOf(to),
      bits: [...new Set(alike.map(({ signal }) => signal))].reduce(
        (sum, { width }) => sum + width,
        0,
      ),
    })),
  );
  const blocks = places.map((place) =>
    typeof place === 'string'
      ? { title: place, role: 'port' as const, parts: [] }
      : { title: place.title, role: place.role, parts: partsOf(circuit, place) },
  );
  return { blocks, wires };
}
