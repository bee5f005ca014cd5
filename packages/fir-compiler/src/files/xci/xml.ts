import { InputError, quoted } from '@tapwright/core';
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { SETTINGS_FILE_LIMITS } from '../limits.js';
import { damaged, requireFewItems, tooDeep } from './instance.js';
import type { Entries, Xci } from './instance.js';

/** A node in the parser's ordered form: its children under its tag, and its attributes. */
interface XmlNode {
  readonly [tag: string]: unknown;
  readonly ':@'?: Readonly<Record<string, string>>;
  readonly '#text'?: string;
  readonly '#cdata'?: readonly XmlNode[];
}

interface Element {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: readonly XmlNode[];
}

const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
const LAST_CODE_POINT = 0x10ffff;

/** The layout that Vivado wrote up to 2022.1. */
export function readXmlXci(text: string): Xci {
  const elements = [...elementsIn(parse(text), 1)];
  const tagged = (tag: string): Element[] => elements.filter((element) => element.tag === tag);
  const [reference, another] = tagged('componentRef');
  if (!reference || another) {
    throw new InputError(
      'The file is XML, but no .xci, which has one componentRef. Give the .xci of a FIR Compiler.',
    );
  }
  const inGroup = (tag: string, prefix: string): (readonly [string, Element])[] =>
    tagged(tag).flatMap((element) => {
      const id = attribute(element, 'referenceId');
      return id.toUpperCase().startsWith(prefix) ? [[id.slice(prefix.length), element]] : [];
    });
  const values = (prefix: string): Entries =>
    inGroup('configurableElementValue', prefix).map(([key, element]) => [key, textIn(element)]);
  const [name] = tagged('instanceName');
  return {
    ip: attribute(reference, 'name'),
    name: name ? textIn(name).trim() : '',
    settings: values('PARAM_VALUE.'),
    derived: values('MODELPARAM_VALUE.'),
    part: values('PROJECT_PARAM.'),
    userSet: inGroup('configElementInfo', 'PARAM_VALUE.')
      .filter(([, element]) => attribute(element, 'valueSource') === 'user')
      .map(([key]) => key),
  };
}

function parse(text: string): XmlNode[] {
  if (/<!DOCTYPE/i.test(text)) {
    throw new InputError('The file has a DOCTYPE, which an .xci never has. Remove it.');
  }
  requireFewItems(text, /[<=]/g);
  const xml = text.trimStart();
  // The parser alone would take a file that was cut short for a whole one.
  const verdict = XMLValidator.validate(xml);
  if (verdict !== true) {
    const { msg, line } = verdict.err;
    const skippedLines = text.slice(0, text.length - xml.length).split('\n').length - 1;
    throw damaged(
      /^(Invalid '\[|Unclosed tag)/.test(msg)
        ? 'The XML ends before its elements are closed.'
        : `Line ${line + skippedLines} is not valid XML: ${msg.slice(0, 160).replace(/\.$/, '')}.`,
    );
  }
  try {
    return new XMLParser({
      preserveOrder: true,
      removeNSPrefix: true,
      ignoreAttributes: false,
      attributeNamePrefix: '',
      ignorePiTags: true,
      cdataPropName: '#cdata',
      parseTagValue: false,
      trimValues: false,
      processEntities: false,
      maxNestedTags: SETTINGS_FILE_LIMITS.nesting,
    }).parse(xml) as XmlNode[];
  } catch (error) {
    const cause = error instanceof Error ? error.message : '';
    throw /nested/.test(cause) ? tooDeep() : damaged(`The XML is not valid: ${quoted(cause)}.`);
  }
}

function* elementsIn(nodes: readonly XmlNode[], level: number): Generator<Element> {
  for (const node of nodes) {
    const tag = Object.keys(node).find((key) => !/^[:#]/.test(key));
    if (tag === undefined) continue;
    if (level > SETTINGS_FILE_LIMITS.nesting) throw tooDeep();
    const children = node[tag] as XmlNode[];
    yield { tag, attributes: node[':@'] ?? {}, children };
    yield* elementsIn(children, level + 1);
  }
}

function attribute(element: Element, name: string): string {
  return unescaped(element.attributes[name] ?? '');
}

function textIn(element: Element): string {
  return element.children
    .map((node) => node['#cdata']?.[0]?.['#text'] ?? unescaped(node['#text'] ?? ''))
    .join('');
}

/** The parser expands character references only together with the entities of HTML. */
function unescaped(text: string): string {
  return text.replace(/&(#?\w+);/g, (reference, name: string) => {
    const code = /^#(\d+|x[\da-fA-F]+)$/.test(name) ? Number(`0${name.slice(1)}`) : NaN;
    if (code > 0 && code <= LAST_CODE_POINT) return String.fromCodePoint(code);
    const character = ENTITIES.get(name);
    if (character === undefined) throw damaged(`XML has no entity ${quoted(reference)}.`);
    return character;
  });
}
