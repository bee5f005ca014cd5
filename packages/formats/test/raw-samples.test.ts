import { describe, expect, it } from 'vitest';
import { readSamples, sampleWriter, sourceOf } from '../src/index.js';
import { FILES, stored } from './binary-helpers.js';
import { read, write } from './helpers.js';

const bytes = (hex) => Buffer.from(hex, 'hex');
const warnsOf = (text) => [expect.stringContaining(text)];

describe('raw samples', () => {
  const names = Object.keys(FILES).filter((name) => name.startsWith('raw.'));

  it.each(names)('writes %s as NumPy does', (name) => {
    const layout = { width: 8, columns: FILES[name].columns };
    expect(write(name, [100, -128n, 127n, -1], layout)).toEqual(stored(name));
  });

  it.each([
    ['cfile', 'cf32'],
    ['fc32', 'cf32'],
    ['sc16', 'cs16'],
    ['ci16', 'cs16'],
    ['CS16LE', 'cs16'],
    ['ci16_be', 'cs16be'],
  ])('takes %s for %s, as an extension or in place of one', (alias, name) => {
    const content = stored(`raw.${name}`);
    const { values } = read(`a.${name}`, content);
    expect(read(`a.${alias}`, content)).toMatchObject({ values, isComplex: true });
    expect(read('a.wav', content, { format: alias }).values).toEqual(values);
  });

  it('reads and writes 24 bits in either order', () => {
    for (const [name, hex] of Object.entries({
      'a.s24': '030201000080',
      'a.s24be': '010203800000',
    })) {
      expect(read(name, bytes(hex)).values).toEqual([0x010203, -(2 ** 23)]);
      expect(write(name, [0x010203, -(2 ** 23)], { width: 24 })).toEqual(bytes(hex));
    }
  });

  it('has no offset for unsigned cores', () => {
    const lane = { width: 32, signed: false };
    expect(read('a.u8', bytes('0080ff'), { lane }).values).toEqual([0, 128, 255]);
    const file = write('a.u32', [0, 2n ** 32n - 1n, 2 ** 31], lane);
    expect(read('a.u32', file, { lane }).values).toEqual([0, 2 ** 32 - 1, 2 ** 31]);
    expect(read('a.u32', file).values).toEqual([-(2 ** 31), 2 ** 31 - 1, 0]);
  });

  it.each([
    ['f32', 25],
    ['f64', 54],
  ])('scales %s to a full scale of 1 without loss, up to %i bits', (format, width) => {
    const top = 2 ** (width - 1);
    const values = [-top, top - 1, 1 - top, 1];
    const warnings = [];
    const file = read(
      'a',
      write('a', values, { width, format, warn: (each) => warnings.push(each) }),
      { format },
    );
    expect(file.isFullScaleOne).toBe(true);
    expect(file.values.map((value) => value * top)).toEqual(values);
    expect(warnings).toEqual(warnsOf(`divided by 2^${width - 1}`));
    expect(() => write('a', [], { width: width + 1, format })).toThrow(`holds at most ${width}`);
  });

  it('writes real numbers to floats as they are', () => {
    const back = (values, layout) => read('a.f32', write('a.f32', values, layout)).values;
    expect(back([2.5, -3], { width: 8, isReal: true })).toEqual([2.5, -3]);
    expect(back([2, -3], { width: 8, isUnscaled: true })).toEqual([2, -3]);
  });

  it('refuses results that do not fit', () => {
    expect(() => write('a.cs16', [], { width: 18, columns: 2 })).toThrow(
      'Use --drop 2 or more with --out-width 16, or write .cs32.',
    );
    expect(() => write('a.s8', [], { width: 8, signed: false })).toThrow('holds at most 7');
    expect(() => write('a.cs16', [], { width: 8, columns: 3 })).toThrow(/3 columns. Write .s16/);
    expect(() => write('a.s16', [], { width: 8, isReal: true })).toThrow('have fractions');
    expect(() => write('a.txt', [], { width: 8, format: 'mat' })).toThrow('--output-format is');
  });

  it('warns of a partial sample, and refuses NaN', () => {
    expect(read('a.cs16', bytes('010002000300'))).toMatchObject({
      values: [1, 2],
      warnings: warnsOf('2 bytes of a sample that needs 4'),
    });
    expect(() => read('a.f32', bytes('000000000000c07f'))).toThrow(
      'Value 1, counted from 0, is NaN',
    );
  });

  it.each(['a.raw', 'a.pcm', 'a.iq', 'a.bin', 'a.dat', 'a'])('asks how %s is encoded', (name) => {
    for (const hex of ['640038ff2c0170fe', '0100020003000400', '7f80817e7f82807d'])
      expect(() => read(name, bytes(hex))).toThrow('Give --input-format cs8');
    for (const encoding of ['utf8', 'utf16le'])
      expect(read(name, Buffer.from('# Größe\n1\n-2\n', encoding)).values).toEqual([1, -2]);
    expect(read(name, '1 -2').values).toEqual([1, -2]);
  });

  it('says so where the content overrules the name', () => {
    expect(read('a.s16', '1\n2\n')).toMatchObject({ values: [1, 2], warnings: warnsOf('as text') });
    expect(read('a.s8', '1\n', { format: 's8' }).values).toEqual([49, 10]);
    expect(read('a.s16', stored('stereo.wav')).warnings).toEqual(warnsOf('has a header'));
    expect(read('a.s8', 'P5 1').values).toEqual([80, 53, 32, 49]);
  });

  it('lists the formats for one that it does not know', () => {
    expect(() => read('a', '1', { format: 's12' })).toThrow(/"s12", which names no.*csv.*cs16/);
    expect(read('a.txt', '[1, 2]', { format: 'json' }).format).toBe('JSON');
  });
});

describe('WAV', () => {
  const stereo = stored('stereo.wav');
  const values = FILES['stereo.wav'].values.map(Number);
  function withSize(size, behind = '') {
    const file = Buffer.concat([stereo, Buffer.from(behind, 'latin1')]);
    file.writeUInt32LE(size, 40);
    return read('a.wav', file);
  }

  it.each([0, 4])('reads to the end if the header says %i bytes', (size) => {
    expect(withSize(size)).toMatchObject({ values, warnings: warnsOf(`as ${size} bytes, but 12`) });
  });

  it('tells chunks, tags and padding from sound', () => {
    for (const behind of ['abcd\x02\0\0\0hi', 'LIST\xff\0\0\0cut', 'ID3\x04\0\0\0\0\0\0'])
      expect(withSize(12, behind)).toMatchObject({ values, warnings: [] });
    expect(withSize(12, '\0'.repeat(8))).toMatchObject({ values, warnings: warnsOf('padding') });
    expect(withSize(12, 'data\x04\0\0\0abcd').warnings).toEqual(warnsOf('second "data"'));
    expect(withSize(0xffffffff, 'a')).toMatchObject({ values, warnings: warnsOf('partial') });
  });

  it.each([
    ['rifx-16.wav', 16],
    ['rifx-24.wav', 24],
  ])('writes %s as SciPy reads it', (name, width) => {
    const layout = { width, columns: 2, sampleRate: 8000, format: 'rifx' };
    expect(write('a.wav', FILES[name].values.map(Number), layout)).toEqual(stored(name));
  });

  it.each(['00010000', '01000000'])('takes %s in a big-endian GUID for PCM', (start) => {
    const file = stored('rifx-24-extensible.wav');
    file.write(start, 44, 'hex');
    expect(read('a.wav', file).values.map(String)).toEqual(FILES['rifx-24.wav'].values);
  });
});

describe('words', () => {
  it("are two's complement at the width of the results", () => {
    const text = (name, values, layout) => String(write(name, values, layout));
    expect(text('a.hex', [-1, 3n, -512n, 16], { width: 10, columns: 2 })).toBe(
      '3ff 003\n200 010\n',
    );
    expect(text('a.mem', [-1, 2n ** 64n], { width: 66 })).toBe(
      '3ffffffffffffffff\n10000000000000000\n',
    );
    expect(text('a.mem', [-2, 1], { width: 3, format: 'binary' })).toBe('110\n001\n');
  });
});

describe('SigMF', () => {
  function open(files, name) {
    const warnings = [];
    const beside = (other) => ({ ...sourceOf(other, files[other]), beside });
    const samples = readSamples(beside(name), {}, (each) => warnings.push(each));
    return { ...samples, values: [...samples.blocks].flat(), warnings };
  }
  const meta = (fields, captures = []) => {
    const core = (object) =>
      Object.fromEntries(Object.entries(object).map(([key, value]) => [`core:${key}`, value]));
    return JSON.stringify({ global: core(fields), captures: captures.map(core) });
  };

  it.each(['a.sigmf-meta', 'a.sigmf-data'])('is read by the name %s', (name) => {
    const files = {
      'a.sigmf-meta': meta({ datatype: 'ci16_be', sample_rate: 2.5e6, num_channels: 2 }),
      'a.sigmf-data': stored('raw.cs16be'),
    };
    expect(open(files, name)).toMatchObject({
      values: [100, -128, 127, -1],
      columns: 4,
      isComplex: true,
      sampleRate: 2.5e6,
      warnings: [],
    });
  });

  it('leaves out headers and trailing bytes', () => {
    const files = {
      'a.sigmf-meta': meta({ datatype: 'ci8', dataset: 'b.dat', trailing_bytes: 1 }, [
        { sample_start: 0, header_bytes: 3 },
        { sample_start: 2, header_bytes: 1 },
      ]),
      'b.dat': bytes('eeeeee01020304ee0506ee'),
    };
    expect(open(files, 'a.sigmf-meta')).toMatchObject({
      values: [1, 2, 3, 4, 5, 6],
      warnings: warnsOf('2 captures were joined'),
    });
  });

  it.each([
    [{ datatype: 'ci12_le' }, 'core:datatype is "ci12_le"'],
    [{ datatype: undefined }, 'wrong at global.core:datatype'],
    [{ num_channels: 0 }, 'wrong at global.core:num_channels'],
    [{ dataset: '../b.dat' }, 'in the same folder'],
    [{ trailing_bytes: 9 }, 'The dataset has 2 bytes'],
    [{ metadata_only: true }, 'core:metadata_only'],
    [{ extensions: [{ name: 'packed', optional: false }] }, 'extension "packed"'],
  ])('refuses %j', (fields, message) => {
    const files = { 'a.sigmf-meta': meta({ datatype: 'ci8', ...fields }), 'a.sigmf-data': 'ab' };
    expect(() => open(files, 'a.sigmf-meta')).toThrow(message);
  });

  it('refuses an archive, and a file without a folder', () => {
    expect(() => read('a.sigmf', 'a')).toThrow('tar -xf');
    expect(() => read('a.sigmf-data', 'a')).toThrow('two files');
    expect(() => write('a.sigmf-data', [], { width: 8 })).toThrow('two files');
  });

  it.each([
    [{ width: 8, isComplex: true }, 'ci8', 1],
    [{ width: 17 }, 'ri32_le', 1],
    [{ width: 33, isComplex: true }, 'cf64_le', 2 ** -32],
  ])('writes %j as %s', (layout, datatype, scale) => {
    const files = {};
    const beside = (name) => ({
      append: (content) => (files[name] = Buffer.from(content)),
      beside,
    });
    const full = { signed: true, columns: 2, sampleRate: 0.5e6, ...layout };
    sampleWriter('out/a.sigmf-meta', beside('a.sigmf-meta'), full).write([5, -6n]);
    expect(JSON.parse(files['a.sigmf-meta']).global['core:datatype']).toBe(datatype);
    expect(open(files, 'a.sigmf-data')).toMatchObject({
      values: [5 * scale, -6 * scale],
      columns: 2,
      sampleRate: 0.5e6,
    });
  });
});
