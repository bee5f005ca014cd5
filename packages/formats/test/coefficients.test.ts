import { describe, expect, it } from 'vitest';
import { readCoefficients, readMatrix, sourceOf } from '../src/index.js';

function read(name, content, options = {}) {
  const warnings = [];
  return {
    ...readCoefficients(sourceOf(name, content), options, (each) => warnings.push(each)),
    warnings,
  };
}

const THIRDS = [0.25, -0.5, 0.125];
const WORDS = [-180, 537, 4836];
const MIF = (radix, body) =>
  `-- taps\nWIDTH = 12; DEPTH = 4;\nADDRESS_RADIX = DEC;\nDATA_RADIX = ${radix};\nCONTENT\nBEGIN\n${body}\nEND;\n\n`;

const READABLE = [
  ['loose.coe', 'radix=10; coefdata=-440, 0 194, 0, -62;', [-440, 0, 194, 0, -62]],
  ['open.coe', '; radix = 16;\nRadix = 10; the radix, 10\nCoefData = 0,1,\n 2\n,0', [0, 1, 2, 0]],
  ['real.coe', 'RADIX=10;\nCOEFDATA=0.25,-0.5,1.25e-1;', THIRDS],
  [
    'hex.coe',
    'Radix = 16;\nCoefficient_Width = 18;\nCoefData = 3ffff,\n1ffff,\nfe000;',
    [-1, 131071, -8192],
  ],
  ['binary.coe', 'radix=2;\ncoefficient_width=4;\ncoefdata=0111,1000;', [7, -8]],
  ['rom.coe', 'memory_initialization_radix=10;\nmemory_initialization_vector=\n1 2 3;', [1, 2, 3]],
  ['long.coe', 'radix=10;coefdata=9223372036854775807,1;', [2n ** 63n - 1n, 1]],
  ['misnamed.txt', 'radix=10;\ncoefdata=1,2;', [1, 2]],
  [
    'full.fcf',
    '% Length : 3\n% Coefficient Format: Decimal\n\nNumerator:   \n0.25  \n-0.5  \n0.125\n  \nDenominator:\n1\n',
    THIRDS,
  ],
  ['bare.fcf', '0.25\n-0.5\n0.125\n', THIRDS],
  [
    'hex.fcf',
    '% Coefficient Format: Hexadecimal\n% Numerator : s16,15 -> [-1 1)\nNumerator:\nff4c\n0219\n12e4',
    WORDS,
  ],
  [
    'double.fcf',
    '% Coefficient Format: Hexadecimal\nNumerator:\n3fd0000000000000\nbfe0000000000000',
    [0.25, -0.5],
  ],
  [
    'matlab.h',
    '/* 18 taps */\n#include "types.h"\n#define N \\\n 3\nconst int BL = 3;\nconst int16_T B[3] = {\n -180, 537, // 9\n 4836,\n};',
    WORDS,
  ],
  ['casts.h', 'static float32_t h[] = { (float) 0.25f, -.5F, +1.25e-1L };', THIRDS],
  ['words.h', 'int16_t h[3] = {0xFF4C, 0x219, -0x10, 010};', [-180, 537, -16, 8]],
  ['fragment.h', '/* see http://example.org\n 44100 Hz */\n  -180,\n  537,\n  4836\n', WORDS],
  ['row.csv', '0.25,-0.5,0.125,', THIRDS],
  ['column.csv', 'b,,,\r\n0.25,,,\r\n,,,\r\n-0.5,,,\r\n0.125,,,', THIRDS],
  ['titled.csv', 'Low-pass design\n\nh[n]\n0.25\n-0.5\n0.125\n', THIRDS],
  ['noted.csv', 'name,value,note\nh0,0.25,first one\nh1,-0.5,ok\nh2,0.125,ok\n', THIRDS],
  ['labelled.txt', 'h = 0.25, -0.5, 0.125;', THIRDS],
  ['german.csv', 'sep=;\nKoeffizient;;\n0,25;-0,5;1,25E-01\n', THIRDS],
  ['german-column.csv', '0,25\n-0,5\n0,125\n', THIRDS],
  ['quoted.csv', '"0,25","-0,5","0,125"', THIRDS],
  ['tabs.txt', '0,25\t-0,5\t0,125', THIRDS],
  ['grouped.csv', '13\u00a0095;1 200;\u22127', [13095, 1200, -7]],
  ['spaces.txt', '# 3 taps\n  2.5e-01 -5.0e-01   1.25e-01 # done\n', THIRDS],
  ['printed.txt', 'array([ 0.25 , -0.5  ,\n        0.125], dtype=float32)', THIRDS],
  ['wrapped.txt', '1, 2, 3,\n4, 5, 6,\n7', [1, 2, 3, 4, 5, 6, 7]],
  ['bank_coef_int.txt', '0\n5\n-3\n0\n', [0, 5, -3, 0]],
  ['gnuradio', 'restype,fir\r\nfs,32000.0\r\nntaps,3\r\ntaps,0.25,-0.5,0.125\r\n', THIRDS],
  ['taps.hex', '// header\nFF4C /* two */ 219\n12_e4\n', WORDS],
  ['placed.mem', '@2 12e4\n@0 ff4c 0219', WORDS],
  ['bits.mem', '11111111\n00000101\n', [-1, 5]],
  ['words.txt', 'FF4C\n0219\nFFFF\n', [-180, 537, -1]],
  ['xilinx.mif', '0111\n1000\n', [7, -8]],
  ['dec.mif', MIF('DEC', '1 : -3;\n0 : 16; % 2 : 9; %\n[2..3] : 7;'), [16, -3, 7, 7]],
  ['hex.mif', MIF('HEX', '0 : FFF 800 7FF;'), [-1, -2048, 2047]],
  ['oct.mif', MIF('OCT', '[0..3] : 7777 10;'), [-1, 8, -1, 8]],
  ['uns.mif', MIF('UNS', '0 : 5;'), [5]],
  ['radio.ftr', '# wizard\r\nTX 3 GAIN 0 INT 2\r\nBWTX 338\r\n1,-4\r\n2,0\r\n', [1, 2]],
  ['taps.json', '{"name": "lp", "values": [9223372036854775807, 2]}', [2n ** 63n - 1n, 2]],
];

const utf16 = (text, littleEndian) => {
  const bytes = Buffer.from(text, 'utf16le');
  return littleEndian ? bytes : bytes.swap16();
};

describe.each(READABLE)('%s', (name, text, values) => {
  const unix = text.replaceAll('\r\n', '\n');
  it('is read, however it was saved', () => {
    const saved = [
      text,
      unix,
      unix.replaceAll('\n', '\r\n'),
      unix.replaceAll('\n', '\r'),
      `\ufeff${text}`,
      `${text}\n\n`,
      utf16(`\ufeff${text}`, true),
      utf16(`\ufeff${text}`, false),
      utf16(text, true),
    ];
    for (const content of saved) expect(read(name, content).values).toEqual(values);
  });
});

it.each([',', '\n', '\r\n'])(
  'reads the same three taps when they are joined by %j',
  (separator) => {
    expect(read('taps.csv', ['0.25', '0.5', '0.25'].join(separator)).values).toEqual([
      0.25, 0.5, 0.25,
    ]);
  },
);

it.each([
  ['two.csv', '1,2,3\n4,5,6', '--set 1 (row 2, 3 values)', { set: 1 }, [4, 5, 6]],
  ['two.csv', 'b,a\n1,4\n2,5\n3,6', '--set 1 (column 2, 3 values)', { set: 1 }, [4, 5, 6]],
  ['banks.txt', '# FIR II\n1 2 3\n4 5', '--layout list', { layout: 'list' }, [1, 2, 3, 4, 5]],
  ['comma.csv', '1,5\n2,25\n3,5', '--decimal comma', { decimal: 'comma' }, [1.5, 2.25, 3.5]],
  ['grouped.csv', '"1,200"\n"13,095"', '--decimal point', { decimal: 'point' }, [1200, 13095]],
  ['grouped.csv', '1.200;13.095;7', '--decimal comma', { decimal: 'comma' }, [1200, 13095, 7]],
  ['count.txt', '3\n0.25\n-0.5\n0.125', '--skip 1', { skip: 1 }, THIRDS],
  ['count.txt', '3\n0.25\n-0.5\n0.125', '--skip 0', { skip: 0 }, [3, ...THIRDS]],
  ['arrays.h', 'int a[] = {1}; int b[2] = {2, 3};', '--set 1 (b, 2 values)', { set: 1 }, [2, 3]],
  [
    'floats.mem',
    '3E800000\n80000000\nBF000000',
    '--words float',
    { words: 'float' },
    [0.25, 0, -0.5],
  ],
  ['floats.mem', '3E800000\n80000000', '--words hex', { words: 'hex' }, [0x3e800000, -(2 ** 31)]],
  ['short.mem', '0001\n0010', '--words binary', { words: 'binary' }, [1, 2]],
  ['signed.mem', '-1\n20', '--words decimal', { words: 'decimal' }, [-1, 20]],
  [
    'wide.coe',
    'radix=16;coefficient_width=4;coefdata=2f;',
    '--coeff-width',
    { coeffWidth: 8 },
    [47],
  ],
])('asks about %s, %j, and names %s', (name, text, flag, options, values) => {
  expect(() => read(name, text)).toThrow(flag);
  expect(read(name, text, options).values).toEqual(values);
});

it.each([
  ['complex.csv', 'restype,fir\nntaps,1\ntaps,(0.1+0.2j)', 'the values are complex'],
  ['complex.txt', '(0.1+0.2j)\n(0.3-0.1j)', 'the values are complex'],
  ['iir.csv', 'restype,iir\nb,1,2', 'only FIR taps'],
  ['short.csv', 'restype,fir\nntaps,3\ntaps,1,2', 'ntaps is "3", but the row taps has 2'],
  ['iir.fcf', 'Numerator:\n1\n2\nDenominator:\n1\n0.5', 'IIR'],
  ['sos.fcf', 'SOS Matrix:\n1 2 1 1 0.5 0.2\nScale Values:\n1', 'IIR'],
  ['typo.txt', '0.2x5\n0.5\n0.25', 'Line 1 has "0.2x5"'],
  ['hole.csv', 'tap\nn/a\n0.5', 'Line 2 has "n/a"'],
  ['error.csv', '0.5\n#DIV/0!\n0.5', 'Line 2 has "#DIV/0!"'],
  ['nan.txt', '0.5,nan,0.5', 'Line 1 has "nan"'],
  ['word.txt', '0.5,half,0.5', 'Line 1 has "half"'],
  ['vague.csv', 'about 0.25,0.5,0.25', 'no row of numbers'],
  ['total.csv', '1\n2\nTotal,3', 'Line 3 has "Total"'],
  ['elided.txt', '[1, 2, ..., 8, 9]', 'left out'],
  ['semicolons.coe', 'radix=10;\ncoefdata=1;2;3;', 'outside any statement'],
  ['radix.coe', 'radix=8;coefdata=1;', 'must be 2, 10 or 16'],
  ['real.coe', 'radix=16;\ncoefdata=0.5;', 'Line 2 has "0.5", which is not a hex word'],
  ['gap.mem', '1f @3 2f', 'Address 1 has no value'],
  ['vast.mif', MIF('DEC', '[0..99999999999] : 1;'), 'the most is 1048575'],
  ['cut.mif', 'WIDTH=8;\nCONTENT BEGIN\n0 : 1;', 'cut short'],
  ['cut.h', 'int h[] = {1, 2', 'cut short'],
  ['book.xlsx', 'PK\x03\x04', 'a spreadsheet'],
  ['recording.txt', '1\n'.repeat(300_000), 'coefficients, not samples'],
  ['empty.txt', '', 'no row of numbers'],
  ['many.txt', '1\n'.repeat(4097), 'There are 4097 coefficients, but the most is 4096'],
])('refuses %s', (name, text, cause) => {
  expect(() => read(name, text)).toThrow(cause);
  expect(() => read(name, text)).toThrow(`${name}: `);
});

it('refuses a file beyond 16 MB without reading it', () => {
  const source = { name: 'huge.txt', size: 2 ** 24 + 1, read: () => expect.unreachable() };
  expect(() => readCoefficients(source, {}, () => {})).toThrow('the most is 16 MB');
});

it('says what it assumed', () => {
  expect(read('a.hex', 'ff4c').warnings).toEqual([
    expect.stringContaining("16-bit two's complement"),
  ]);
  expect(read('a.hex', '3ff', { coeffWidth: 10 })).toMatchObject({ values: [-1], warnings: [] });
  expect(read('a.ftr', '1,2\n3,4').warnings).toEqual([expect.stringContaining('--set 1 (RX')]);
  expect(read('a.txt', 'about 0.25\n0.5').warnings).toEqual([
    expect.stringContaining('skipped as a title'),
  ]);
});

it('cuts joined sets apart', () => {
  const joined = 'radix=10;coefdata=1,2,3,4,5,6';
  expect(read('a.coe', joined, { sets: 3, set: 1 }).values).toEqual([3, 4]);
  expect(() => read('a.coe', joined, { set: 1 })).toThrow('say how many with --sets');
  expect(() => read('a.coe', joined, { sets: 4 })).toThrow('6 values make no 4 sets');
});

it("keeps the binary point that MATLAB's comment states", () => {
  const header = '/* Numerator : s16,15 -> [-1 1) */\nconst int16_T B[2] = {1, 2};';
  expect(read('a.h', header).quantising.coeffFrac).toBe(15);
  expect(read('a.h', header, { coeffFrac: 3 }).quantising.coeffFrac).toBe(3);
});

it.each([
  ['m.csv', '1,2\n3,4\n5,6'],
  ['m.txt', '[[1 2]\n [3 4]\n [5 6]]'],
  ['m.m', 'A = [1 2; 3 4; 5 6];'],
  ['lines.m', 'h = [1 2\r\n     3 ...\n  4;\n     5,\n 6\n];'],
  ['m.json', '[[1,2],[3,4],[5,6]]'],
  ['m.h', 'int m[3][2] = {{1,2},{3,4},{5,6}};'],
])('reads the matrix in %s', (name, text) => {
  expect(readMatrix(sourceOf(name, text), {}, () => {}).values).toEqual([
    [1, 2],
    [3, 4],
    [5, 6],
  ]);
});

it.each([
  ['1,,-1\n2,,-2', 'Line 1 has an empty cell'],
  ['0,1,2\n1,2,1', 'Line 1 counts up from 0'],
])('warns of the matrix %j', (text, message) => {
  const warnings = [];
  readMatrix(sourceOf('m.csv', text), {}, (each) => warnings.push(each));
  expect(warnings).toEqual([expect.stringContaining(message)]);
});

it("reads MATLAB's second-order sections as a matrix, with their scale values in the numerators", () => {
  const sections = 'SOS Matrix:\n1 2 1 1 -0.5 0.25\n1 1 0 1 0.5 0\n\nScale Values:\n';
  const matrixOf = (text) => readMatrix(sourceOf('iir.fcf', text), {}, () => {}).values;
  expect(matrixOf(`% Number of Sections : 2\n${sections}0.125\n0.5\n4`)).toEqual([
    [0.125, 0.25, 0.125, 1, -0.5, 0.25],
    [2, 2, 0, 1, 0.5, 0],
  ]);
  expect(() => matrixOf(`${sections}1 1 1 1`)).toThrow('12 values and 4 scale values');
});
