import { InputError, Random } from '@tapwright/core';
import { describe, expect, it } from 'vitest';
import { isSettingsFile, readInstances, SETTINGS_FILE_LIMITS } from '../src/files/index.js';
import { read, refusalOf, valuesOf } from './files-helpers.js';
import { jsonXci, LAYOUTS, XCI_LAYOUTS, xmlXci } from './layouts.js';

const TAPS = Array.from({ length: 700 }, (_, index) => index * 7 - 2000).join(', ');
const SETTINGS = {
  CoefficientVector: TAPS,
  Coefficient_File: 'R&D <1>.coe',
  Note: '',
  Data_Width: 12,
};
const VALUES = {
  coefficientvector: TAPS,
  coefficient_file: 'R&D <1>.coe',
  note: '',
  data_width: '12',
};

describe.each(LAYOUTS)('$layout', ({ write, extension, isInBlockDesign }) => {
  const text = write('Shaper', SETTINGS);

  it.each([
    ['UTF-8', text],
    ['a BOM and CRLF', `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ])('is read in %s', (_, content) => {
    const instances = read(content, `f.${extension}`);
    expect(instances).toMatchObject([{ name: 'Shaper', isInBlockDesign }]);
    expect(valuesOf(instances[0])).toEqual(VALUES);
  });

  it('is known by its content', () => {
    expect(isSettingsFile('f.txt', `\ufeff${text}`)).toBe(true);
    expect(valuesOf(read(text, 'f.txt')[0])).toEqual(VALUES);
  });

  it('is read or refused after any damage', () => {
    const random = new Random(5);
    const short = write('f', { CoefficientVector: '1,2,1', Data_Width: 12 });
    const pick = (count) => random.integer(0, count - 1);
    let refusals = 0;
    for (let round = 0; round < 300; round++) {
      const place = pick(short.length);
      const mark = '{}[]"\\$;#<>&\n *'[pick(15)];
      try {
        read(short.slice(0, place) + mark + short.slice(place + pick(4)), `f.${extension}`);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        refusals++;
      }
    }
    expect(refusals).toBeGreaterThan(0);
  });
});

describe.each(XCI_LAYOUTS)('an .xci in $layout', ({ write }) => {
  const text = write(
    'f',
    { Data_Width: '012' },
    { C_LATENCY: 9 },
    { DEVICE: 'xc7a35t', BOARD: '' },
  );

  it('keeps settings, derived values and the part apart, as text', () => {
    const [instance] = read(text, 'f.xci');
    expect(valuesOf(instance)).toEqual({ data_width: '012' });
    expect(Object.fromEntries(instance.derived)).toEqual({ c_latency: '9' });
    expect(Object.fromEntries(instance.part)).toEqual({ device: 'xc7a35t', board: '' });
  });

  it('is refused if it is of another IP', () => {
    expect(refusalOf(text.replace('fir_compiler', 'cic_compiler'), 'f.xci')).toBe(
      'f.xci: The file is an .xci of the IP "cic_compiler". Give the .xci of a FIR Compiler.',
    );
  });

  it('is refused if it is cut short, has no settings or contradicts itself', () => {
    expect(refusalOf(text.slice(0, text.lastIndexOf('\n', text.length - 40)), 'f.xci')).toMatch(
      /XML ends before|not valid JSON/,
    );
    expect(refusalOf(write('f', {}), 'f.xci')).toContain('holds no settings');
    expect(refusalOf(write('f', { A: 1, a: 2 }), 'f.xci')).toContain('twice, as "1" and "2"');
  });
});

describe('XML', () => {
  const holding = (content) => xmlXci('f', { Key: 'HERE' }).replace('HERE', content);

  it('expands the standard entities and character references once, and none in CDATA', () => {
    const [instance] = read(
      holding('&amp;lt;&#65;&#x42;<!-- c -->&quot;<![CDATA[&lt;]]>'),
      'f.xci',
    );
    expect(valuesOf(instance)).toEqual({ key: '&lt;AB"&lt;' });
  });

  it('refuses other entities and a DOCTYPE', () => {
    expect(refusalOf(holding('&nbsp;'), 'f.xci')).toContain('no entity "&nbsp;"');
    const declared = holding('&e;').replace('?>', '?><!DOCTYPE d [<!ENTITY e "1">]>');
    expect(refusalOf(declared, 'f.xci')).toContain('has a DOCTYPE');
  });

  it('tells which settings the user made', () => {
    const info = (key, source) =>
      `<x:configElementInfo x:referenceId="PARAM_VALUE.${key}" x:valueSource="${source}"/>`;
    const end = '</spirit:componentInstance>';
    const text = holding('1').replace(end, info('Key', 'user') + info('B', 'propagated') + end);
    expect([...read(text, 'f.xci')[0].userSet]).toEqual(['key']);
  });
});

describe('JSON', () => {
  const holding = (entries) => {
    const file = JSON.parse(jsonXci('f', {}));
    file.ip_inst.parameters.component_parameters.Key = entries;
    return JSON.stringify(file);
  };

  it('joins pieces that are entries of their own, and tells what the user set', () => {
    const [instance] = read(
      holding([{ value: '1,2', value_src: 'user' }, { value: '3,4' }]),
      'f.xci',
    );
    expect(valuesOf(instance)).toEqual({ key: '1,23,4' });
    expect([...instance.userSet]).toEqual(['key']);
  });

  it.each([[[{ value: [1, 2] }]], [[{}]], [[]], [null]])('refuses the value %j', (entries) => {
    expect(refusalOf(holding(entries), 'f.xci')).toContain('The value of "Key"');
  });
});

describe('any file', () => {
  it('is no settings file for only mentioning one', () => {
    const manifest =
      '{"formatVersion": 1, "note": "; create_ip -name fir_compiler \\"ip_inst\\": {"}';
    expect(isSettingsFile('core.json', manifest)).toBe(false);
    expect(isSettingsFile('taps.coe', 'radix=10;\ncoefdata=1,2,1;')).toBe(false);
    expect(isSettingsFile('F.XCI', '')).toBe(true);
  });

  it.each([
    ['', 'is empty'],
    ['PK\x03\x04', 'unpack it'],
    ['1,2,1', 'neither XML nor JSON'],
    ['{"taps": [1]}', 'JSON, but no .xci'],
    ['<a/>', 'XML, but no .xci'],
    ['\n<a>\n</b>', 'Line 3 is not valid XML'],
  ])('is refused as an .xci if it holds %j', (text, cause) => {
    expect(refusalOf(text, 'f.xci')).toContain(cause);
  });

  it('is refused unread if it is too large', () => {
    const source = {
      name: 'f.tcl',
      size: SETTINGS_FILE_LIMITS.bytes + 1,
      read: expect.unreachable,
    };
    expect(() => readInstances(source)).toThrow(/^f.tcl: .* the most is 16 MB/);
  });

  it.each([
    ['XML', '<a>'.repeat(5000) + '</a>'.repeat(5000)],
    ['JSON', '{"a":'.repeat(5000)],
    ['braces', `a ${'{'.repeat(5000)}`],
    ['brackets', '['.repeat(5000)],
    ['calls', `${Array.from({ length: 99 }, (_, n) => `proc p${n} {} {p${n + 1}}\n`).join('')}p0`],
  ])('is refused for deeply nested %s', (_, text) => {
    expect(refusalOf(text, 'f')).toContain('nested more than 64 levels');
  });

  it('is refused for too many items', () => {
    const count = SETTINGS_FILE_LIMITS.xciItems;
    expect(refusalOf(`<a>${'<b/>'.repeat(count)}</a>`, 'f')).toContain(`more than ${count} items`);
    expect(refusalOf(`{"a":[${'1,'.repeat(count)}1]}`, 'f')).toContain(`more than ${count} items`);
  });
});
