import { deflateSync } from 'node:zlib';
import { InputError } from '@tapwright/core';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import binaryFiles from './binary-files.json';
import { FILES, stored, tablesIn } from './binary-helpers.js';
import { read, write } from './helpers.js';

const withValues = Object.keys(binaryFiles).filter((name) => binaryFiles[name].values);
const TABLE = [
  [1, -2],
  [300, -400],
  [32767, -32768],
];

it.each(withValues)('reads %s as NumPy or SciPy does', (name) => {
  const { columns, values, isComplex } = read(name, stored(name), { mayBeVolume: true });
  expect({ columns, values: values.map(String), isComplex: isComplex || undefined }).toEqual({
    ...binaryFiles[name],
    base64: undefined,
  });
  const isLong = (value) => !Number.isSafeInteger(Number(value));
  expect(values.filter((value) => typeof value === 'bigint').every(isLong)).toBe(true);
});

describe('.npy', () => {
  it.each(['complex128.npy', 'complex-table.npy'])('writes %s as NumPy does', (name) => {
    const { values, columns } = read(name, stored(name));
    expect(write('a.npy', values, { width: 54, columns, isComplex: true })).toEqual(stored(name));
  });

  it('writes I and Q as integers where doubles would round them', () => {
    const warnings = [];
    const layout = { width: 55, columns: 2, isComplex: true, warn: (each) => warnings.push(each) };
    const values = [2n ** 53n + 1n, -1];
    expect(read('a.npy', write('a.npy', values, layout)).values).toEqual(values);
    expect(warnings).toEqual([expect.stringContaining('columns of integers')]);
  });

  it('writes numbers and bigints alike', () => {
    const values = [0, -1, 2 ** 31, -(2 ** 31) - 1, 2 ** 53 - 1, 1 - 2 ** 53, -(2 ** 32)];
    const file = write('a.npy', values, { width: 60 });
    expect(file).toEqual(write('a.npy', values.map(BigInt), { width: 60 }));
    expect(read('a.npy', file).values).toEqual(values);
  });

  it('reads a long table that is stored by columns', () => {
    const rows = 30_000;
    const values = Array.from({ length: 3 * rows }, (_, index) => index);
    const file = write('a.npy', values, { width: 32, columns: 3 });
    file.write('True ', file.indexOf('False'));
    expect(read('a.npy', file).values).toEqual(
      values.map((index) => (index % 3) * rows + Math.floor(index / 3)),
    );
  });

  it('warns of a second array', () => {
    const twice = Buffer.concat([stored('row.npy'), stored('row.npy')]);
    expect(read('a.npy', twice).warnings).toEqual([expect.stringContaining('131 bytes, left out')]);
  });
});

describe('files of variables', () => {
  it('takes the sample rate, and warns of a gain', () => {
    expect(read('a.npz', stored('deflated.npz'))).toMatchObject({ sampleRate: 8000, warnings: [] });
    expect(read('a.mat', stored('compressed.mat'))).toMatchObject({
      format: 'MATLAB',
      sampleRate: 8000,
      warnings: [expect.stringContaining('"gain" may be a gain or a scale')],
    });
  });

  it('asks which of several is meant', () => {
    const pick = (variable) => read('a.mat', stored('workspace.mat'), { variable });
    expect(() => pick()).toThrow(
      '"b" (3 x 1), "s.taps" (3 x 2) and "z" (1 x 3). Pick one with --input-variable',
    );
    expect(pick('s.taps').values).toEqual(TABLE.flat());
    expect(() => pick('c')).toThrow('"c" is a cell array');
    expect(() => pick('y')).toThrow('--input-variable is "y", but the file has "b"');
    expect(read('a.npz', stored('several.npz'), { variable: 'b' }).values).toEqual([1, 2, 1]);
    expect(() => read('a.npy', stored('row.npy'), { variable: 'b' })).toThrow('nothing in this');
  });

  it('keeps rows apart, and takes a volume only on request', () => {
    expect(read('a.mat', stored('table.mat'), { keepRows: true })).toMatchObject({
      blocksAreRows: true,
      values: TABLE.flat(),
    });
    expect(read('a.mat', stored('volume.mat'), { mayBeVolume: true }).planes).toBe(2);
    expect(() => read('a.mat', stored('volume.mat'))).toThrow('"x" has the shape (2, 3, 4)');
  });

  it('refuses other versions of .mat by name, and leaves text to be text', () => {
    expect(() => read('a.mat', stored('version-4.mat'))).toThrow(/version 4.*save -v7/);
    const hdf5 = `${'MATLAB 7.3 MAT-file'.padEnd(124)}\0\x02IM`;
    expect(() => read('a.mat', hdf5)).toThrow(/version 7\.3.*save -v7/);
    expect(read('a.mat', ' 1.0e+00\n 2.0e+00\n').values).toEqual([1, 2]);
  });
});

describe('the limit on unpacking', () => {
  /** A compressed column of bytes that claims one length, and has `content`. */
  function packedMat(length, content) {
    const words = [14, 48 + length, 6, 8, 9, 0, 5, 8, length, 1, 0x10001, 0x78, 2, length];
    const packed = deflateSync(
      Buffer.concat([Buffer.from(new Uint32Array(words).buffer), content]),
    );
    const tag = Buffer.from(new Uint32Array([15, packed.length]).buffer);
    return Buffer.concat([stored('table.mat').subarray(0, 128), tag, packed]);
  }
  const noise = Buffer.from(new Uint32Array(100_000).map((_, index) => index ** 2 * 40503).buffer);

  it('reads what is within it', () => {
    const { values } = read('a.mat', packedMat(noise.length, noise));
    expect(Buffer.from(values).equals(noise)).toBe(true);
  });

  it('lists a variable that is beyond it, but does not unpack it', () => {
    const file = packedMat(2 ** 28, noise);
    expect(tablesIn('a.mat', file).tables).toMatchObject([{ name: 'x', count: 2 ** 28 }]);
    expect(() => read('a.mat', file)).toThrow(/unpacks to over 256 MB.*save -v6/);
  });

  it('stops where the data outgrows its claim', () => {
    expect(() => read('a.mat', packedMat(1024, Buffer.alloc(1 << 24)))).toThrow('damaged');
  });

  it('holds for .npz', () => {
    const array = write('x.npy', [...noise], { width: 9 });
    const file = Buffer.from(zipSync({ 'x.npy': array }));
    expect(read('a.npz', file).rows).toBe(noise.length);
    file.writeUInt32LE(2 ** 28 + 1, file.lastIndexOf('PK\x01\x02') + 24);
    expect(() => read('a.npz', file)).toThrow('unpacks to over 256 MB');
  });
});

describe('stored tables', () => {
  const contents = (name) =>
    tablesIn(name).tables.map((table) => [table.name, table.unusable ?? table.rows()]);

  it('keeps the shape of a .npy file', () => {
    expect(contents('int8.npy')).toEqual([[undefined, [[1], [-128], [127]]]]);
    expect(contents('row.npy')).toEqual([[undefined, [[1, 2, 3]]]]);
    expect(contents('column.npy')).toEqual([[undefined, [[1], [2], [3]]]]);
    expect(contents('fortran.npy')).toEqual([[undefined, TABLE]]);
    expect(contents('complex64.npy')).toEqual([[undefined, 'complex']]);
    expect(contents('volume-fortran.npy')).toEqual([[undefined, 'an array of 3 dimensions']]);
  });

  it.each(['workspace.mat', 'workspace-compressed.mat'])('lists all of %s', (name) => {
    expect(contents(name)).toEqual([
      ['b', [[1], [2], [1]]],
      ['g', [[0.25]]],
      ['note', 'text'],
      ['c', 'a cell array'],
      ['s.taps', TABLE],
      ['s.inner.k', [[3]]],
      ['z', 'complex'],
      ['thin', 'a sparse matrix'],
      ['none', 'empty'],
    ]);
  });

  it('lists a .npz file', () => {
    expect(contents('stored.npz')).toEqual([
      ['fs', [[8000]]],
      ['x', TABLE],
      ['note', 'text'],
    ]);
  });

  it('has a table for each channel of a sound', () => {
    expect(contents('stereo.wav')).toEqual([
      ['channel 0', [[1, 300, 32767]]],
      ['channel 1', [[-2, -400, -32768]]],
    ]);
    expect(contents('float32.wav')).toEqual([[undefined, [[0.5, -0.75]]]]);
    const fractions = ['stereo.wav', 'rifx-24.wav', 'float32.wav'].map(
      (name) => tablesIn(name).fraction,
    );
    expect(fractions).toEqual([15, 23, undefined]);
  });

  it('leaves other files alone', () => {
    expect(tablesIn('a.mat', '1 2 1\n')).toBeUndefined();
    expect(tablesIn('a.xlsx', zipSync({ 'a.xml': new Uint8Array(9) }))).toBeUndefined();
  });
});

describe('damaged files', () => {
  let state = 1;
  const below = (limit) => (state = (state * 48271) % 0x7fffffff) % limit;
  function mutated(content) {
    if (below(5) === 0) return content.subarray(0, below(content.length));
    const copy = Buffer.from(content);
    for (let left = below(3); left >= 0; left--)
      copy[below(copy.length)] = [0, 0xff, 0x7f, below(16), below(256)][below(5)];
    return copy;
  }
  function unlessRefused(attempt) {
    try {
      return attempt();
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  it('are read or refused, and never give more values than they could hold', () => {
    for (const name of Object.keys(FILES).filter((each) => !each.startsWith('raw.'))) {
      for (let round = 0; round < 100; round++) {
        const content = mutated(stored(name));
        const samples = unlessRefused(() => read(name, content, { mayBeVolume: true }));
        expect(samples?.values.length ?? 0).toBeLessThanOrEqual(stored(name).length);
        unlessRefused(() => tablesIn(name, content)?.tables.map((table) => table.rows()));
      }
    }
  });

  it.each([
    ['compressed.mat', 'x'],
    ['several.npz', 'a'],
  ])('never give other values if they have checksums, as %s has', (name, variable) => {
    const { values } = read(name, stored(name), { variable });
    for (let round = 0; round < 500; round++) {
      const samples = unlessRefused(() => read(name, mutated(stored(name)), { variable }));
      expect(samples?.values ?? values).toEqual(values);
    }
  });
});
