import { crc32, deflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { read, write } from './helpers.js';

const bytes = (header, values) => Buffer.concat([Buffer.from(header), Buffer.from(values)]);

/** Written from the standard, without the library that reads it. */
function png({ width, depth = 8, colourType = 0, interlace = 0, palette }, rows) {
  const word = (value) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');
  const chunk = (type, body) => {
    const typed = bytes(type, body);
    return Buffer.concat([word(body.length), typed, word(crc32(typed))]);
  };
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', [...word(width), ...word(rows.length), depth, colourType, 0, 0, interlace]),
    ...(palette ? [chunk('PLTE', palette.flat())] : []),
    chunk('IDAT', deflateSync(Buffer.from(rows.flatMap((row) => [0, ...row])))),
    chunk('IEND', []),
  ]);
}

describe('PGM', () => {
  it.each([
    ['binary', bytes('P5 3 2 255\n', [10, 32, 35, 0, 13, 255])],
    [
      'binary with comments',
      bytes('P5\n# made by a scanner\n3 2\n# white\n255\n', [10, 32, 35, 0, 13, 255]),
    ],
    ['binary with Windows line ends', bytes('P5\r\n3 2\r\n255\r\n', [10, 32, 35, 0, 13, 255])],
    ['binary whose first pixel looks like one', bytes('P5\r3 2\r255\r', [10, 32, 35, 0, 13, 255])],
    ['16 bits', bytes('P5 3 2 1023\n', [0, 10, 0, 32, 0, 35, 0, 0, 0, 13, 0, 255])],
    ['text', 'P2\n3 2\n255\n10 32 35 # a row\n0\n13 255'],
  ])('reads %s', (_, content) => {
    const { columns, rows, values } = read('in.pgm', content);
    expect([columns, rows, values.map(Number)]).toEqual([3, 2, [10, 32, 35, 0, 13, 255]]);
  });

  it('reads text that is longer than a piece', () => {
    const pixels = Array.from({ length: 9000 }, (_, index) => index);
    expect(read('in.pgm', `P2 90 100 9000\n${pixels.join(' ')}\n`).values).toEqual(pixels);
  });
});

describe('PNG', () => {
  it.each([
    [
      'grey',
      { width: 2 },
      [
        [1, 2],
        [3, 200],
      ],
      [1, 2, 3, 200],
    ],
    [
      '16 bits',
      { width: 1, depth: 16 },
      [
        [1, 2],
        [255, 0],
      ],
      [258, 65_280],
    ],
    ['2 bits', { width: 3, depth: 2 }, [[0b01101100], [0b11000100]], [1, 2, 3, 3, 0, 1]],
    ['grey with alpha', { width: 2, colourType: 4 }, [[5, 255, 6, 0]], [5, 6]],
    ['grey as RGB', { width: 2, colourType: 2 }, [[7, 7, 7, 255, 255, 255]], [7, 255]],
    [
      'a palette of greys',
      {
        width: 2,
        depth: 1,
        colourType: 3,
        palette: [
          [9, 9, 9],
          [99, 99, 99],
        ],
      },
      [[0b10000000]],
      [99, 9],
    ],
  ])('reads %s', (_, header, rows, pixels) => {
    expect(read('in.png', png(header, rows))).toMatchObject({ values: pixels, warnings: [] });
  });

  it('takes the luma of colours, and says so', () => {
    const { values, warnings } = read(
      'in.png',
      png({ width: 2, colourType: 6 }, [[255, 0, 0, 255, 0, 255, 0, 255]]),
    );
    expect([values, warnings]).toEqual([[76, 150], [expect.stringContaining('luma')]]);
  });
});

it.each([
  ['in.pgm', bytes('P5 3 2 255\n', [1, 2, 3]), 'The header says 3 x 2 pixels, but the file has 3.'],
  ['in.pgm', 'P2 2 1 255\n1 x', 'Pixel 1 is "x"'],
  ['in.pgm', 'P5 3 2\n', 'The PGM header must have'],
  ['in.pgm', 'P5 9000 2 255\n', 'The picture is 9000 x 2, but its sides must be 1 to 8192.'],
  ['in.png', png({ width: 100_000 }, [[0]]), 'its sides must be 1 to 8192'],
  ['in.png', png({ width: 2 }, [[1, 2]]).subarray(0, 45), 'damaged or cut short'],
  ['in.png', png({ width: 2, depth: 1, interlace: 1 }, [[0]]), 'Save it without interlacing.'],
  ['in.png', 'text', 'does not start as a .png file does'],
  ['in.jpg', 'anything', 'Pictures can be PGM or PNG'],
])('refuses a faulty %s (%#)', (name, content, message) => {
  expect(() => read(name, content)).toThrow(message);
});

describe.each(['out.pgm', 'out.png'])('%s', (name) => {
  const layout = { width: 20, columns: 2, isImage: true };

  it.each([255n, 4000n])('holds pixels up to %d as they are', (brightest) => {
    const { columns, values } = read(name, write(name, [0n, 1n, 2n, brightest], layout));
    expect([columns, values.map(Number)]).toEqual([2, [0, 1, 2, Number(brightest)]]);
  });

  it('clips what no picture can hold, and says so', () => {
    const warnings = [];
    const written = write(name, [-1n, 1n, 2n, 70_000n], {
      ...layout,
      warn: (each) => warnings.push(each),
    });
    expect([read(name, written).values.map(Number), warnings]).toEqual([
      [0, 1, 2, 65_535],
      [expect.stringContaining('clipped 2 results')],
    ]);
  });

  it('is refused for results that are no image', () => {
    expect(() => write(name, [], { width: 8 })).toThrow('the results are no image');
  });
});
