import { describe, expect, it } from 'vitest';
import { read, write } from './helpers.js';
import sampleFiles from './sample-files.json';

const stored = (name) => Buffer.from(sampleFiles[name].base64, 'base64');

/** A WAV file with a chunk of odd length before the format, as editors leave them. */
function wav({ coding = 1, bytes, validBits, data }) {
  const chunk = (id, body) => {
    const size = Buffer.alloc(4);
    size.writeUInt32LE(body.length);
    return Buffer.concat([Buffer.from(id), size, body, Buffer.alloc(body.length % 2)]);
  };
  const format = Buffer.alloc(validBits ? 40 : 16);
  const fields = { 0: validBits ? 0xfffe : coding, 2: 1, 4: 8000, 12: bytes, 14: 8 * bytes };
  if (validBits) Object.assign(fields, { 16: 22, 18: validBits, 24: coding });
  for (const [offset, value] of Object.entries(fields)) format.writeUInt16LE(value, Number(offset));
  const parts = [
    chunk('LIST', Buffer.from('odd')),
    chunk('fmt ', format),
    chunk('data', Buffer.from(data, 'hex')),
  ];
  return chunk('RIFF', Buffer.concat([Buffer.from('WAVE'), ...parts]));
}

it.each(Object.keys(sampleFiles))('reads %s as NumPy or SciPy wrote it', (name) => {
  const { columns, values } = read(name, stored(name));
  expect({ columns, values: values.map(String) }).toEqual({
    columns: sampleFiles[name].columns,
    values: sampleFiles[name].values,
  });
});

describe('WAV', () => {
  it('reads 24 bits, extensible headers and other chunks', () => {
    expect(read('a.wav', wav({ bytes: 3, data: 'ffff7f000080ffffff' })).values).toEqual([
      2 ** 23 - 1,
      -(2 ** 23),
      -1,
    ]);
    expect(
      read('a.wav', wav({ bytes: 4, validBits: 24, data: '00ffffff00020000' })).values,
    ).toEqual([-1, 2]);
  });

  it('refuses other codings by name', () => {
    expect(() => read('a.wav', wav({ coding: 7, bytes: 1, data: '00' }))).toThrow(
      'coded as mu-law',
    );
    expect(() => read('a.wav', '1\n2\n')).toThrow('does not start as a .wav file does');
  });

  it('warns of a file that is cut short', () => {
    const { values, warnings } = read('a.wav', stored('stereo.wav').subarray(0, -3));
    expect(values).toEqual([1, -2, 300, -400]);
    expect(warnings).toEqual([expect.stringContaining('cut short')]);
  });

  it('is written as SciPy writes it', () => {
    const values = sampleFiles['stereo.wav'].values.map(BigInt);
    expect(write('a.wav', values, { width: 16, columns: 2, sampleRate: 8000 })).toEqual(
      stored('stereo.wav'),
    );
  });
});

it('writes .npy as NumPy does', () => {
  const values = sampleFiles['table.npy'].values.map(BigInt);
  expect(write('a.npy', values, { width: 16, columns: 2 })).toEqual(stored('table.npy'));
});

it.each([
  ['a.txt', 140],
  ['a.csv', 140],
  ['a.json', 140],
  ['a.npy', 64],
  ['a.wav', 8],
  ['a.wav', 18],
  ['a.wav', 32],
])('reads back the %s that it writes at %i bits', (name, width) => {
  const top = 2n ** BigInt(width - 1);
  const values = [-top, top - 1n, 0n, -1n, 0n, 5n];
  for (const columns of [1, 2]) {
    const file = read(name, write(name, values, { width, columns }));
    expect(file.values.map(BigInt)).toEqual(values);
    expect(file.columns).toBe(columns);
  }
});

it('reads long text across its chunks', () => {
  const values = Array.from({ length: 40_000 }, (_, index) => index - 20_000);
  expect(read('a.txt', `x\r\n${values.join('\r\n')}`).values).toEqual(values);
  expect(read('a.txt', values.join(', ')).values).toEqual(values);
});

it('names what is wrong', () => {
  expect(() => read('a.csv', '1,2\n3\n4,5')).toThrow(
    'a.csv: Line 2 has 1 value, but others have 2',
  );
  expect(() => read('a.json', '[1, null]')).toThrow('Item 1 is "null"');
  expect(() => read('a.npy', stored('table.npy').subarray(0, -1))).toThrow('cut short');
  const dates = Buffer.from(stored('table.npy').toString('latin1').replace('<i8', '<M8'), 'latin1');
  expect(() => read('a.npy', dates)).toThrow('The array is of type "<M8"');
  expect(() => write('a.wav', [], { width: 34 })).toThrow('Results have 34 bits');
  expect(() => write('a.npy', [], { width: 65 })).toThrow('Results have 65 bits');
  expect(() => write('a.xlsx', [], { width: 8 })).toThrow('names no format');
});
