import { InputError, Random } from '@tapwright/core';
import { expect, it } from 'vitest';
import { readAs } from './reading.js';

/**
 * Valid files of every text format. Each token in « » bears on the values: they all differ, none is
 * 0, and no factor is 1, so that any change to one shows.
 */
const FILES = [
  ['taps', 'column.txt', 'Low-pass\n«0.25»\n«-0.5»\n«0.125»\n«0.75»\n'],
  ['taps', 'integers.txt', '«12»\n«-7»\n«345»\n'],
  ['taps', 'row.csv', '# taps\n«0.25»,«-0.5»,«0.125»\n'],
  ['taps', 'semicolons.csv', 'h\n«0,25»;«-0,5»;«0,125»\n'],
  ['taps', 'labelled.csv', 'name,value\nh0,«0.25»\nh1,«-0.5»\nh2,«0.125»\n'],
  ['taps', 'pandas.csv', ',0\n0,«0.25»\n1,«-0.5»\n2,«0.125»\n'],
  ['taps', 'list.m', 'fs = 8000;\nh = «-»[«3» «-5» «7»] «/» «16»; % taps\n'],
  ['taps', 'list.py', 'import numpy as np\nh = «0.5» «*» np.array([«3», «-5», «7»])\n'],
  ['taps', 'printed.txt', 'array([«0.25», «-0.5»,\n       «0.125»])\n'],
  ['taps', 'tuple.txt', '(«0.25», «-0.5», «0.125»)\n'],
  ['taps', 'indexed.dat', 'Equiripple\nh[0] = «0.25»\nh[1] = «-0.5»\nh[2] = «0.125»\n'],
  [
    'taps',
    'console.txt',
    'h =\n\n  «1.0e-03» «*»\n\n  Columns 1 through 2\n\n  «0.25» «-0.5»\n\n  Column 3\n\n  «0.125»\n',
  ],
  [
    'taps',
    'octave.txt',
    '# name: h\n# type: matrix\n# rows: 1\n# columns: 3\n «0.25» «-0.5» «0.125»\n',
  ],
  [
    'taps',
    'taps.h',
    '#define THREE 3\nconst int EDGE = «THREE»;\nconst int16_t h[] = {«EDGE», «-5»,\n#if «0»\n 9,\n#endif\n «0x17»};\n',
  ],
  ['taps', 'fragment.h', '/* taps */\n«3»,\n«-5»,\n«7»\n'],
  ['taps', 'taps.vhd', 'constant c : t := («3», «-5», «7»);\n'],
  ['taps', 'taps.sv', "localparam int H [3] = '{«8'sd3», «-5», «7»};\n"],
  ['taps', 'taps.v', 'assign h[0] = «3»;\nassign h[1] = «-5»;\nassign h[2] = «7»;\n'],
  [
    'taps',
    'taps.coe',
    'radix = «16»;\ncoefficient_width = 12;\ncoefdata = «013», «025»,\n«137»;\n',
  ],
  ['taps', 'taps.fcf', '% Coefficient Format: Decimal\nNumerator:\n«0.25»\n«-0.5»\n«0.125»\n'],
  [
    'taps',
    'taps.mif',
    'WIDTH=12;\nDEPTH=3;\nDATA_RADIX=«DEC»;\nCONTENT BEGIN\n0 : «13»;\n«1» : «-25»;\n2 : «37»;\nEND;\n',
  ],
  ['taps', 'taps.mem', '// Taps: s12,0\n«ff3»\n«025»\n«137»\n'],
  ['taps', 'taps.ftr', 'TX 3 GAIN 0 INT 2\n«3»,1\n«-5»,1\n«7»,1\n', { set: 0 }],
  ['taps', 'gnuradio.csv', 'restype,fir\ntaps,«0.25»,«-0.5»,«0.125»\n'],
  ['taps', 'taps.json', '{"fs": 8000, "taps": [«0.25», «-0.5», «0.125»]}'],
  ['matrix', 'kernel.m', "k = [«2» «3»«;» «-5» «7»]«'»;\n"],
  ['matrix', 'kernel.txt', '«2» «3»\n«-5» «7»\n'],
  ['matrix', 'kernel.h', 'int k[2][«2»] = {«2», «3», «-5», «7»};\n'],
  ['sections', 'sos.csv', '«a0»,«a1»,«a2»,«b0»,«b1»,«b2»\n«2»,«-0.6»,«0.25»,«0.5»,«0.2»,«0.1»\n'],
  ['sections', 'sos.m', 'sos = [«3» «2» «0.5» «4» «-0.6» «0.25»];\ng = «0.125»;\n'],
  ['sections', 'ba.csv', '«0.5»,«0.2»,«0.1»\n«1»,«-0.6»,«0.25»\n'],
  [
    'sections',
    'rew.txt',
    'biquad1,\n«b0»=«0.5»,\n«b1»=«0.2»,\n«b2»=«0.1»,\n«a1»=«0.6»,\n«a2»=«-0.25»\n',
  ],
  [
    'sections',
    'sos.fcf',
    'SOS Matrix:\n«3» «2» «0.5» «4» «-0.6» «0.25»\nScale Values:\n«0.125»\n«5»\n',
  ],
  [
    'sections',
    'iir.h',
    'double NUM[2][3] = {{«0.125», 0, 0}, {«3», «2», «0.5»}};\ndouble DEN[2][3] = {{1, 0, 0}, {«4», «-0.6», «0.25»}};\n',
  ],
  ['steps', 'steps.csv', '«source»,«target»,«delay»,«coefficient»\n«2»,«3»,«-1»,«0.5»\n'],
  ['bank', 'bank.csv', '«dec_hi»,«-0.25»,«0.75»\n«dec_lo»,«0.5»,«0.125»\n'],
  ['samples', 'samples.txt', '«12»\n«-7»\n«345»\n'],
  ['samples', 'samples.csv', 'time,i,q\n10:00,«12»,«-7»\n10:01,«345»,«6»\n'],
  ['samples', 'samples.hex', '«fffe»\n«0013»\n«7abc»\n'],
  ['samples', 'words.txt', '«fffe»\n«0013»\n«7abc»\n'],
  ['samples', 'samples.json', '[[«12», «-7»], [«345», «6»]]'],
  [
    'samples',
    'ila.csv',
    'Sample in Buffer,TRIGGER,x[15:0]\nRadix - UNSIGNED,UNSIGNED,«HEX»\n0,1,«0012»\n1,0,«0345»\n',
  ],
];

const MARKED = /«(.*?)»/g;
const MUTATIONS = 400;
/** Each of these is a value, or changes one, wherever it stands among values. */
const STRANGERS = [
  '91',
  '-0.0625',
  '1e3',
  'fe0d',
  '0x2b',
  'nan',
  'pi',
  'sqrt(3)',
  '3j',
  '1/3',
  '*6',
  '/6',
  '^3',
  '+ 9',
  '- 9',
  '9 *',
  '2O',
  '9.9.9',
];
/** These need not bear on the values, but must not crash or hang a reader. */
const NOISE = [
  ...'()[]{}\'";:,=#%@\\-.\n\t ',
  '/*',
  '*/',
  '//',
  '...',
  '#if 1\n',
  '\n#else\n',
  'h',
  'x = ',
  '1e999',
  '\0',
  '，',
  '9'.repeat(500),
];

function outcome(use, name, text, options) {
  try {
    const { values, columns, warnings } = readAs(use, name, text, options);
    return { values, columns, warnings };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw new Error(`Reading ${JSON.stringify(text)} crashed.`, { cause: error });
  }
}

function mutated(token, random) {
  const stranger = random.pick(STRANGERS);
  const beside = [
    `${stranger} ${token}`,
    `${token} ${stranger}`,
    `${stranger},${token}`,
    `${token},${stranger}`,
    `${stranger}\n${token}`,
    `${token}\n${stranger}`,
  ];
  const isValue = /^-?\d/.test(token) && token !== '0';
  // Beside an operator or a name, a number may well end up in a comment or a label.
  return random.pick(['', stranger, ...(isValue ? beside : [])]);
}

it.each(FILES.map(([use, name, text, options]) => ({ use, name, text, options })))(
  'no change to $name, read as $use, passes in silence',
  ({ use, name, text, options }) => {
    const random = new Random(text.length);
    const plain = text.replace(MARKED, '$1');
    const before = outcome(use, name, plain, options);
    expect(before.warnings).toEqual([]);

    const count = text.match(MARKED).length;
    const silent = new Set();
    for (let round = 0; round < MUTATIONS; round++) {
      let left = random.integer(0, count - 1);
      const changed = text.replace(MARKED, (_, token) =>
        left-- === 0 ? mutated(token, random) : token,
      );
      const after = outcome(use, name, changed, options);
      if (
        JSON.stringify(after, (_, each) => (typeof each === 'bigint' ? String(each) : each)) ===
        JSON.stringify(before)
      )
        silent.add(changed);

      const start = random.integer(0, plain.length);
      outcome(
        use,
        name,
        plain.slice(0, start) + random.pick(NOISE) + plain.slice(start + random.integer(0, 3)),
        options,
      );
    }
    expect([...silent].map((each) => JSON.stringify(each))).toEqual([]);
  },
);
