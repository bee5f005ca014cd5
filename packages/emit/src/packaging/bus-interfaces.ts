import { PORTS } from '@tapwright/core';
import type { Channel, Circuit, Core } from '@tapwright/core';
import { portsOf } from '../ports.js';
import type { Attribute, PortAttributes } from '../ports.js';

/** Ports that block-design tools connect as one. The types are those of Vivado's own library. */
export interface BusInterface {
  readonly name: string;
  readonly library: 'interface' | 'signal';
  readonly type: string;
  readonly mode: 'master' | 'slave';
  /** Each port of the core, with its name within the type. */
  readonly ports: readonly (readonly [physical: string, logical: string])[];
  readonly parameters: readonly (readonly [name: string, value: string])[];
}

export const BUS_VENDOR = 'xilinx.com';
export const BUS_VERSION = '1.0';

export function busInterfacesOf(circuit: Circuit): BusInterface[] {
  const widths = new Map(portsOf(circuit).map(({ name, width }) => [name, width]));
  const stream = (name: string, mode: BusInterface['mode'], channel: Channel): BusInterface => ({
    name,
    library: 'interface',
    type: 'axis',
    mode,
    ports: Object.entries(channel)
      .filter(([, port]) => widths.has(port))
      .map(([role, port]) => [port, `T${role.toUpperCase()}`]),
    parameters: [],
  });
  const signal = (
    port: string,
    type: string,
    logical: string,
    parameters: BusInterface['parameters'],
  ): BusInterface => ({
    name: port,
    library: 'signal',
    type,
    mode: 'slave',
    ports: widths.has(port) ? [[port, logical]] : [],
    parameters,
  });
  const hasPorts = ({ ports }: BusInterface): boolean => ports.length > 0;

  const streams = [
    stream('S_AXIS_DATA', 'slave', PORTS.input),
    stream('S_AXIS_RELOAD', 'slave', PORTS.reload),
    stream('S_AXIS_CONFIG', 'slave', PORTS.config),
    stream('M_AXIS_DATA', 'master', PORTS.output),
    stream('M_AXIS_ADDRESS', 'master', PORTS.address),
  ].filter(hasPorts);
  const associated = [
    ['ASSOCIATED_BUSIF', streams.map(({ name }) => name).join(':')],
    ...(widths.has(PORTS.reset) ? [['ASSOCIATED_RESET', PORTS.reset] as const] : []),
    ...(widths.has(PORTS.clockEnable) ? [['ASSOCIATED_CLKEN', PORTS.clockEnable] as const] : []),
  ] as const;
  return [
    signal(circuit.clock, 'clock', 'CLK', associated),
    signal(PORTS.clockEnable, 'clockenable', 'CE', [['POLARITY', 'ACTIVE_HIGH']]),
    signal(PORTS.reset, 'reset', 'RST', [['POLARITY', 'ACTIVE_LOW']]),
    ...streams,
  ].filter(hasPorts);
}

/** By port, the HDL attributes from which Vivado learns the same without a packaged core. */
export function portAttributes({ circuit, parameters }: Core): PortAttributes {
  const attributes = new Map<string, Attribute[]>();
  if (!parameters.vivadoAttributes) return attributes;
  for (const { name, library, type, ports, parameters: pairs } of busInterfacesOf(circuit)) {
    const settings = pairs.map((parameter) => parameter.join(' ')).join(', ');
    for (const [physical, logical] of ports) {
      attributes.set(physical, [
        ['X_INTERFACE_INFO', `${BUS_VENDOR}:${library}:${type}:${BUS_VERSION} ${name} ${logical}`],
        ...(settings ? [['X_INTERFACE_PARAMETER', settings] as const] : []),
      ]);
    }
  }
  return attributes;
}
