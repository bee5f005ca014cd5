import { PORTS } from '@tapwright/core';
import type { Channel, Circuit, Format, Node, Streams } from '@tapwright/core';

export interface Port extends Format {
  readonly name: string;
  readonly direction: 'input' | 'output';
}

export type Attribute = readonly [name: string, value: string];

/** HDL attributes, by the name of a port or a RAM. */
export type PortAttributes = ReadonlyMap<string, readonly Attribute[]>;

/** The ports of the stream contract, in the order in which they are listed, with their meanings. */
const PORT_MEANINGS: ReadonlyMap<string, string> = new Map([
  [PORTS.clock, 'Clock'],
  [PORTS.clockEnable, 'Clock enable. While it is low, nothing moves and nothing is transferred'],
  [PORTS.reset, 'Synchronous reset, active low. Hold it for two clocks'],
  [PORTS.input.valid, 'An input is on offer'],
  [PORTS.input.ready, 'The core takes the input on this clock'],
  [PORTS.input.data, 'Input lanes. Their padding is ignored'],
  [PORTS.input.last, 'The last input of a frame'],
  [PORTS.input.user, 'Input tag'],
  [PORTS.reload.valid, 'A new coefficient is on offer'],
  [
    PORTS.reload.ready,
    'The core takes the coefficient on this clock. Low while it stores a reload',
  ],
  [PORTS.reload.data, 'The coefficient'],
  [PORTS.reload.last, 'The last coefficient of a filter'],
  [PORTS.config.valid, 'A change of filter is on offer'],
  [PORTS.config.ready, 'The change applies to every input that is taken on this clock or later'],
  [PORTS.config.data, 'The set of coefficients, from 0. Ignored if there is only one'],
  [PORTS.config.last, 'The set of the last channel'],
  [PORTS.output.valid, 'A result is on offer'],
  [PORTS.output.ready, 'The result is taken on this clock'],
  [PORTS.output.data, 'Output lanes, each extended to whole bytes'],
  [PORTS.output.last, 'The last result of a frame'],
  [PORTS.output.user, 'Output tag'],
  [PORTS.address.valid, 'A read request is on offer'],
  [PORTS.address.ready, 'The memory takes the request on this clock'],
  [PORTS.address.data, 'What to read. The answers go to the input, in the same order'],
  [PORTS.address.last, 'The last request of a frame'],
]);

/** The inputs that may be left open, and are then high. */
export const HIGH_BY_DEFAULT: readonly string[] = [
  PORTS.reset,
  PORTS.clockEnable,
  PORTS.output.ready,
];

/** The clock and every other port: those of the contract first, channel by channel. */
export function portsOf(circuit: Circuit): Port[] {
  const order = [...PORT_MEANINGS.keys()];
  const rank = ({ name }: Port): number =>
    order.includes(name) ? order.indexOf(name) : order.length;
  const port =
    (direction: Port['direction']) =>
    ({ name, width, signed }: Pick<Node, 'name' | 'width' | 'signed'>): Port => ({
      name,
      direction,
      width,
      signed,
    });
  const clock = { name: circuit.clock, width: 1, signed: false };
  return [
    ...[clock, ...circuit.inputs].map(port('input')),
    ...circuit.outputs.map(port('output')),
  ].sort((a, b) => rank(a) - rank(b));
}

/** What each port of a core means: as in the contract, unless its streams say more. */
export function portMeanings(streams: Streams): ReadonlyMap<string, string> {
  const meanings = new Map(PORT_MEANINGS);
  for (const channel of ['input', 'reload', 'config', 'output', 'address'] as const) {
    for (const [port, meaning] of Object.entries(streams[channel]?.meanings ?? {})) {
      meanings.set(PORTS[channel][port as keyof Channel], meaning);
    }
  }
  for (const { name, meaning } of streams.events ?? []) {
    meanings.set(name, `High for a clock. ${meaning}`);
  }
  return meanings;
}
