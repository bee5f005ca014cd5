import { groupBy, Namespace } from '@tapwright/core';
import type { Circuit, Memory, Node, Section } from '@tapwright/core';
import { portsOf } from '../ports.js';
import { alignColumns } from '../text.js';
import { ExpressionWriter, selection } from './expressions.js';
import { isRegister, StateWriter } from './state.js';
import { bitRange, comment, declaration, INDENT, literal, statement } from './syntax.js';
import { Usage } from './usage.js';

/** Lines that belong together. A blank line separates one paragraph from the next. */
type Paragraph = readonly string[];

/** A circuit as one flat Verilog-2005 module, in the order of its block diagram. */
export function verilogModule(circuit: Circuit): string {
  return new ModuleWriter(circuit).text();
}

class ModuleWriter {
  readonly #circuit: Circuit;
  readonly #names = new Namespace();
  readonly #ports: ReadonlySet<Node>;
  readonly #usage: Usage;
  readonly #expressions: ExpressionWriter;
  readonly #state: StateWriter;
  readonly #clockedBlocks = new Map<Section, Paragraph[]>();
  readonly #definitions = new Map<Node, string>();

  constructor(circuit: Circuit) {
    this.#circuit = circuit;
    const { name, clock, nodes, memories } = circuit;
    const taken = new Set([name, clock, ...[...nodes, ...memories].map((each) => each.name)]);
    for (const each of taken) this.#names.claim(each);
    this.#ports = new Set([...circuit.inputs, ...circuit.outputs]);
    this.#usage = new Usage(circuit);
    this.#expressions = new ExpressionWriter(this.#usage);
    this.#state = new StateWriter(circuit, this.#usage, this.#expressions, this.#names);
  }

  text(): string {
    // Only once all the logic is written is it known what needs a name, and how early.
    this.#writeClockedBlocks();
    this.#writeDefinitions();
    const declared = this.#circuit.nodes.filter((node) => this.#usage.declared.has(node));
    const bySection = groupBy(declared, ({ section }) => section);
    const paragraphs: Paragraph[] = [
      this.#portList(),
      this.#earlyDeclarations(declared),
      ...this.#circuit.sections.flatMap((each) => this.#section(each, bySection.get(each) ?? [])),
      this.#unusedBits(declared),
      ...this.#tables(),
      ['endmodule'],
    ];
    const texts = paragraphs.filter(({ length }) => length > 0).map((lines) => lines.join('\n'));
    return `${texts.join('\n\n')}\n`;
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
      const { operation } = node;
      const isTap = operation.op === 'read' && operation.memory.storage.kind === 'shift-register';
      if (isTap || operation.op === 'input' || operation.op === 'register') continue;
      this.#usage.section = node.section;
      this.#definitions.set(node, this.#expressions.definition(node));
    }
  }

  #portList(): Paragraph {
    const rows = portsOf(this.#circuit).map(({ direction, width, signed, name }) => [
      direction,
      signed ? 'wire signed' : 'wire',
      bitRange(width),
      name,
    ]);
    const ports = alignColumns(rows).map((row) => INDENT + row.join(' '));
    return [`module ${this.#circuit.name} (`, ports.join(',\n'), ');'];
  }

  #isDeclaredEarly(node: Node): boolean {
    return !this.#ports.has(node) && this.#usage.isUsedEarly(node);
  }

  #earlyDeclarations(declared: readonly Node[]): Paragraph {
    const rams = this.#circuit.memories.filter(({ storage }) => storage.kind === 'ram');
    const lines = [
      ...declared.filter((node) => this.#isDeclaredEarly(node)).flatMap(declare),
      ...rams.flatMap((ram) =>
        statement(`${declaration('reg', ram, ram.name)} [0:${ram.depth - 1}];`),
      ),
    ];
    return lines.length > 0 ? [...comment('Used ahead of their own sections'), ...lines] : [];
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
      [...heading(section.title, section.note), ...state.flatMap(declare), ...logic],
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
      ...comment('Bits that no result depends on, gathered here to keep lint quiet'),
      ...statement(`wire ${this.#names.claim('unused_bits')} = &{1'b0, ${selections.join(', ')}};`),
    ];
  }

  #tables(): Paragraph[] {
    const distinct = new Map<string, Memory>(
      this.#circuit.memories.map((each) => [each.name, each]),
    );
    const functions = [...distinct.values()].flatMap((table) =>
      table.storage.kind === 'table' ? [this.#state.tableFunction(table, table.storage.words)] : [],
    );
    return functions.length > 0 ? [heading('Table contents'), ...functions] : [];
  }
}

function declare(node: Node): string[] {
  if (!isRegister(node)) return statement(`${declaration('wire', node, node.name)};`);
  const { initial } = node.operation;
  const start = initial === undefined ? '' : ` = ${literal(initial, node.width)}`;
  return statement(`${declaration('reg', node, node.name)}${start};`);
}

function heading(title: string, note?: string): string[] {
  return [...comment(`---- ${title} `.padEnd(95, '-')), ...(note ? comment(note) : [])];
}
