import { at, groupBy } from '@tapwright/core';
import type { Circuit, Namespace, Node, Section } from '@tapwright/core';
import { INDENT, joinParagraphs, namespaceAround, statement } from '../hdl/layout.js';
import type { Paragraph } from '../hdl/layout.js';
import { distinctTables, isRegister, isTap } from '../hdl/state.js';
import { Usage } from '../hdl/usage.js';
import { portsOf } from '../ports.js';
import type { PortAttributes } from '../ports.js';
import { alignColumns } from '../text.js';
import { ExpressionWriter, selection } from './expressions.js';
import { StateWriter } from './state.js';
import { bitRange, comments, declaration, literal } from './syntax.js';

/** A circuit as one flat Verilog-2005 module, in the order of its block diagram. */
export function verilogModule(circuit: Circuit, attributes: PortAttributes = new Map()): string {
  return new ModuleWriter(circuit).text(attributes);
}

class ModuleWriter {
  readonly #circuit: Circuit;
  readonly #names: Namespace;
  readonly #ports: ReadonlySet<Node>;
  readonly #usage: Usage;
  readonly #expressions: ExpressionWriter;
  readonly #state: StateWriter;
  readonly #clockedBlocks = new Map<Section, Paragraph[]>();
  readonly #definitions = new Map<Node, string>();

  constructor(circuit: Circuit) {
    this.#circuit = circuit;
    this.#names = namespaceAround(circuit);
    this.#ports = new Set([...circuit.inputs, ...circuit.outputs]);
    this.#usage = new Usage(circuit);
    this.#expressions = new ExpressionWriter(this.#usage);
    this.#state = new StateWriter(circuit, this.#usage, this.#expressions, this.#names);
  }

  text(attributes: PortAttributes): string {
    // Only once all the logic is written is it known what needs a name, and how early.
    this.#writeClockedBlocks();
    this.#writeDefinitions();
    const declared = this.#circuit.nodes.filter((node) => this.#usage.declared.has(node));
    const bySection = groupBy(declared, ({ section }) => section);
    const paragraphs: Paragraph[] = [
      this.#portList(attributes),
      this.#earlyDeclarations(declared, attributes),
      ...this.#circuit.sections.flatMap((each) => this.#section(each, bySection.get(each) ?? [])),
      this.#unusedBits(declared),
      ...this.#tables(),
      ['endmodule'],
    ];
    return joinParagraphs(paragraphs);
  }

  #writeClockedBlocks(): void {
    const registers = groupBy(this.#circuit.nodes.filter(isRegister), ({ section }) => section);
    const memories = groupBy(this.#circuit.memories, ({ section }) => section);
    for (const section of this.#circuit.sections) {
      this.#usage.section = section;
      this.#clockedBlocks.set(section, [
        ...this.#state.registerBlocks(registers.get(section) ?? []),
        ...(memories.get(section) ?? []).map((memory) => this.#state.memoryBlock(memory)),
      ]);
    }
  }

  #writeDefinitions(): void {
    for (const node of this.#usage.declared) {
      if (node.operation.op === 'input' || isRegister(node) || isTap(node)) continue;
      this.#usage.section = node.section;
      this.#definitions.set(node, this.#expressions.definition(node));
    }
  }

  #portList(attributes: PortAttributes): Paragraph {
    const rows = portsOf(this.#circuit).map(({ direction, width, signed, name }) => [
      direction,
      signed ? 'wire signed' : 'wire',
      bitRange(width),
      name,
    ]);
    const ports = alignColumns(rows).map((row) => {
      return [...marksOf(attributes, at(row, -1)), row.join(' ')]
        .map((line) => INDENT + line)
        .join('\n');
    });
    return [`module ${this.#circuit.name} (`, ports.join(',\n'), ');'];
  }

  #isDeclaredEarly(node: Node): boolean {
    return !this.#ports.has(node) && this.#usage.isUsedEarly(node);
  }

  #earlyDeclarations(declared: readonly Node[], attributes: PortAttributes): Paragraph {
    const rams = this.#circuit.memories.filter(({ storage }) => storage.kind === 'ram');
    const lines = [
      ...declared.filter((node) => this.#isDeclaredEarly(node)).flatMap(declare),
      ...rams.flatMap((ram) => {
        const words = `${declaration('reg', ram, ram.name)} [0:${ram.depth - 1}];`;
        return statement([...marksOf(attributes, ram.name), words].join(' '));
      }),
    ];
    return lines.length > 0
      ? [...comments.lines('Used ahead of their own sections'), ...lines]
      : [];
  }

  #section(section: Section, nodes: readonly Node[]): Paragraph[] {
    const needsDeclaring = (node: Node): boolean =>
      !this.#ports.has(node) && !this.#isDeclaredEarly(node);
    const state = nodes.filter((node) => !this.#definitions.has(node) && needsDeclaring(node));
    const logic = nodes.flatMap((node) => {
      const value = this.#definitions.get(node);
      if (value === undefined) return [];
      const target = needsDeclaring(node)
        ? declaration('wire', node, node.name)
        : `assign ${node.name}`;
      return statement(`${target} = ${value};`);
    });
    return [
      [...comments.heading(section.title, section.note), ...state.flatMap(declare), ...logic],
      ...(this.#clockedBlocks.get(section) ?? []),
    ];
  }

  /** Lint tools accept bits that end in a signal with such a name. */
  #unusedBits(declared: readonly Node[]): Paragraph {
    const outputs = new Set(this.#circuit.outputs);
    const selections = declared
      .filter((node) => !outputs.has(node))
      .flatMap((node) =>
        this.#usage.unreadBits(node).map(({ low, width }) => selection(node, low, width)),
      );
    if (selections.length === 0) return [];
    return [
      ...comments.lines('Bits that no result depends on, gathered here to keep lint quiet'),
      ...statement(`wire ${this.#names.claim('unused_bits')} = &{1'b0, ${selections.join(', ')}};`),
    ];
  }

  #tables(): Paragraph[] {
    const functions = distinctTables(this.#circuit).map(([table, words]) =>
      this.#state.tableFunction(table, words),
    );
    return functions.length > 0 ? [comments.heading('Table contents'), ...functions] : [];
  }
}

function marksOf(attributes: PortAttributes, owner: string): string[] {
  return (attributes.get(owner) ?? []).map(([name, value]) => `(* ${name} = "${value}" *)`);
}

function declare(node: Node): string[] {
  if (!isRegister(node)) return statement(`${declaration('wire', node, node.name)};`);
  const { initial } = node.operation;
  const start = initial === undefined ? '' : ` = ${literal(initial, node.width)}`;
  return statement(`${declaration('reg', node, node.name)}${start};`);
}
