import { describe, expect, it } from 'vitest';
import { readAs } from './reading.js';

const H = [0.25, -0.5, 0.125];
const SOBEL = [
  [1, 2, 1],
  [0, 0, 0],
  [-1, -2, -1],
];
const SECTION = [0.5, 0.25, 0.125, 1, -0.5, 0.25];
const SECOND = [1, 2, 1, 1, 0.25, 0.5];
const BANK = [
  [0.5, 0.5],
  [-1, 1],
];
const STEPS = [
  [1, 0, 0, -1],
  [0, 1, 0, 0.5],
];
const ILA = 'Sample in Buffer,Sample in Window,TRIGGER,state[1:0],u/data[11:0],valid\n';
const TWELVE = [
  0.11154074, 0.49462389, 0.75113391, 0.31525035, -0.22626469, -0.12976687, 0.09750161, 0.02752287,
  -0.03158204, 0.00055384, 0.00477726, -0.0010773,
];

/** Each is the use, the file's name and text, its values, any options, and its warning or their count. */
const READ = {
  'code around a list': [
    [
      'taps',
      'a.m',
      'function Hd = lowpass\nb = [1 2 3];\nN = length(b);\nHd = dfilt.dffir(b);\nend',
      [1, 2, 3],
    ],
    [
      'taps',
      'a.py',
      "h = [1, 2, 3]\nif __name__ == '__main__':\n    n = 2\n    print(h)",
      [1, 2, 3],
    ],
    ['taps', 'a.m', 'x = randn(9);\nh = [1 2 3];', [1, 2, 3], {}, 'was not followed'],
    [
      'matrix',
      'a.py',
      'x = np.array([[1, 2], [3, 4]])\ny = x.T',
      [
        [1, 3],
        [2, 4],
      ],
      { variable: 'y' },
    ],
    [
      'taps',
      'a.c',
      'const int h[] = {1, 2};\nvoid f(S *s, int *h) { s->h = h; h[0] = 0; }',
      [1, 2],
    ],
    ['taps', 'a.h', 'const fir_t lp = {.n = 3, .taps = {1, 2, 1}};', [1, 2, 1]],
    ['taps', 'a.sv', "localparam signed [7:0] H [0:1] = '{8'd253, 4'hF};", [-3, 15]],
  ],
  'titles of instruments': [
    [
      'samples',
      'a.csv',
      'Vertical Scale,0.5\nGain,10\nTime (s),Channel 1 (V)\n0,5\n1,6',
      [5, 6],
      { column: 1 },
      2,
    ],
    ['samples', 'a.dat', '; Sample Rate 8000\n; Channels 1\n5\n6', [5, 6], {}, 2],
    ['samples', 'a.csv', 't,adc\n0,0010\n1,fffe', [16, -2], { words: 'hex', variable: 'adc' }],
    ['taps', 'a.txt', 'Decimation factor: 4\n1\n2', [1, 2], {}, 'skipped as a title'],
    ['taps', 'a.txt', 'Format: hex\n10\n20', [10, 20], {}, 'read as decimal'],
    ['taps', 'a.csv', 'h[2],h[1],h[0]\n30,20,10', [10, 20, 30]],
  ],
  'one of several IIR filters': [
    [
      'sections',
      'a.m',
      'b_lp = [1 2 1]; a_lp = [1 0.25 0.5];\nb_hp = [0.5 0.25 0.125]; a_hp = [1 -0.5 0.25];',
      [SECTION],
      { set: 1 },
    ],
    [
      'sections',
      'a.m',
      'b1 = [0.5 0.25 0.125]; a1 = [1 -0.5 0.25];\nb2 = [1 2 1]; a2 = [1 0.25 0.5];',
      [SECTION, SECOND],
      { layout: 'list' },
    ],
    [
      'sections',
      'a.m',
      'SOS1 = [1 0.5 0.25 1 -0.5 0.25]; G1 = 0.5;\nSOS2 = [1 2 1 1 0 0]; G2 = 9;',
      [SECTION],
      { variable: 'SOS1' },
    ],
    ['sections', 'a.txt', '# a\n1 -0.5 0.25\n# b\n0.5 0.25 0.125', [SECTION]],
    ['sections', 'a.csv', 'a[0],a[1],a[2],b[0],b[1],b[2]\n1,-0.5,0.25,0.5,0.25,0.125', [SECTION]],
    ['sections', 'a.txt', 'Denominator\n1 -0.5 0.25\nNumerator\n0.5 0.25 0.125', [SECTION]],
    [
      'sections',
      'a.c',
      'int16_t c[6] = {8192, 0, 4096, 2048, 8192, -4096};\nvoid f() { arm_biquad_cascade_df1_init_q15(&S, 1, c, s, 1); }',
      [SECTION],
    ],
  ],
  'signs, factors and transposes': [
    ['taps', 'a.m', 'clear; clc\nfs = 48000; % Hz\nb = -0.125 * [-2, 4, -1];\nfreqz(b)', H],
    ['taps', 'a.m', 'h = [2 -4 1];\nh = h / 2^3;', H],
    ['taps', 'a.m', "n = 8;\nh = ([2 ...\n -4 1] ./ n).';", H],
    ['taps', 'a.txt', '(1/8)*[2 -4 1]', H],
    ['taps', 'a.txt', '[1/4, -1/2, 1/8]', H],
    ['taps', 'a.m', 'h = [2 2]/sqrt(16)', [0.5, 0.5]],
    [
      'taps',
      'a.py',
      'import numpy as np\n"""Taps."""\nh = -np.array([-2, 4, -1], dtype=np.float64) / 2**3',
      H,
    ],
    ['taps', 'a.h', 'float h[] = {1.0f/4, -(0.5f), 2 * 0.0625};', H],
    ['matrix', 'a.py', 'k = np.array([[1, 0, -1],\n  [2, 0, -2],\n  [1, 0, -1]]).T', SOBEL],
    ['matrix', 'a.m', "k = -[-1 0 1\n     -2 0 2\n     -1 0 1].';", SOBEL],
    ['matrix', 'a.txt', "[1 2]'", [[1], [2]]],
    ['samples', 'a.m', 'x = -2 * [1 -2 3];', [-2, 4, -6]],
  ],
  'what Python prints': [
    ['taps', 'a.txt', '(0.25,\n -0.5,\n 0.125)', H],
    ['taps', 'a.txt', '[np.float64(0.25), np.float64(-0.5), np.float64(0.125)]', H],
    ['taps', 'a.txt', '>>> h\ntensor([ 0.2500, -0.5000,  0.1250])', H],
    ['taps', 'a.txt', 'Out[3]: array([ 0.25 , -0.5  ,  0.125], shape=(3,))', H],
    ['taps', 'a.txt', "{'fs': 8000, 'taps': [0.25, -0.5, 0.125]}", H],
    ['taps', 'a.txt', 'Low-pass filter (windowed)\ntaps: [0.25, -0.5, 0.125]', H],
    [
      'bank',
      'a.txt',
      '[ 0.11154074  0.49462389  0.75113391  0.31525035 -0.22626469 -0.12976687\n  0.09750161  0.02752287 -0.03158204  0.00055384  0.00477726 -0.0010773 ]',
      [TWELVE],
    ],
    ['samples', 'a.txt', '[1 2 3\n 4 5]', [1, 2, 3, 4, 5]],
    ['taps', 'a.csv', ',h\n0,0.25\n1,-0.5\n2,0.125', H],
    ['matrix', 'a.csv', ',0,1,2\n0,1,2,1\n1,0,0,0\n2,-1,-2,-1', SOBEL],
    ['samples', 'a.csv', ',0\n0,5\n1,-6\n2,7', [5, -6, 7]],
  ],
  'what MATLAB and Octave print and save': [
    [
      'taps',
      'a.txt',
      '>> h\n\nh =\n\n   1.0e+02 *\n\n  Columns 1 through 2\n\n    0.0025   -0.0050\n\n  Column 3\n\n    0.00125\n',
      H,
    ],
    [
      'matrix',
      'a.txt',
      'k =\n\n Columns 1 and 2:\n\n 1 2\n 0 0\n -1 -2\n\n Column 3:\n\n 1\n 0\n -1\n',
      SOBEL,
    ],
    ['taps', 'a.txt', 'ans =\n\n  1×3 int16 row vector\n\n   1   2   1\n', [1, 2, 1]],
    [
      'taps',
      'a.txt',
      '# Created by Octave\n# name: fs\n# type: scalar\n8000\n\n\n# name: h\n# type: matrix\n# rows: 1\n# columns: 3\n 0.25 -0.5 0.125\n',
      H,
    ],
    [
      'matrix',
      'a.txt',
      '# name: k\n# type: int8 matrix\n# ndims: 2\n 2 2\n 1\n 3\n 2\n 4\n',
      [
        [1, 2],
        [3, 4],
      ],
    ],
    [
      'taps',
      'a.h',
      '/* Numerator : s16,17\n Filter coefficients were truncated to fit */\nconst int16_T B[2] = {1, 2};',
      [1, 2],
      {},
      'binary point',
    ],
  ],
  'values one by one': [
    [
      'taps',
      'a.txt',
      'Filter length = 3\nH( 1) = 0.25E+00 = H( 3)\nH( 2) = -0.5E+00 = H( 2)',
      [0.25, -0.5, 0.25],
    ],
    ['taps', 'a.txt', 'h[2] = 0.125;\nh[1] = -0.5;\nh[0] = 0.25;', H],
    ['taps', 'a.csv', 'name,value\nfs,48000\nh1,-0.5\nh0,0.25\nh2,0.125', H],
    ['taps', 'a.c', 'void init(void) {\n h[0] = 0.25f;\n h[1] = -0.5f;\n h[2] = 0.125f;\n}', H],
  ],
  C: [
    [
      'taps',
      'a.h',
      '#ifndef H\n#define H\n#define LONG 0\nint h[] = {\n#if LONG\n 9, 9,\n#elif defined(H)\n 1, 2,\n#else\n 7,\n#endif\n 1};\n#endif',
      [1, 2, 1],
    ],
    [
      'taps',
      'a.h',
      '#if 0\nint h[] = {9};\n#endif\n#ifdef __cplusplus\nextern "C" {\n#endif\nint h[] = {1, 2};',
      [1, 2],
    ],
    ['taps', 'a.h', '#define EDGE 0.25\n#define TAPS {EDGE, -0.5, 0.125}', H],
    [
      'taps',
      'a.c',
      'static q15_t state[8] = {0};\nconst char *names[] = {"a", "b"};\nq15_t h[N] __attribute__((aligned(4))) = {1, 2};\nfir_t f = {.n = 2, .taps = h};',
      [1, 2],
    ],
    ['taps', 'a.hpp', 'constexpr std::array<double, 3> h{{0.25, -0.5, 0.125}};', H],
    ['taps', 'a.h', '#define GAIN 4\nint h[] = {1, 2};', [1, 2], {}, '"GAIN" is 4'],
    ['taps', 'a.h', 'int h[4] = {1, 2};', [1, 2], {}, 'declares h with 4 values'],
    ['matrix', 'a.h', '#define N 3\nint k[][N] = {1, 2, 1, 0, 0, 0, -1, -2, -1};', SOBEL],
    ['matrix', 'a.h', 'int k[3][3] = {{1, 2, 1}, {0}, {-1, -2, -1}};', SOBEL],
    ['samples', 'a.h', 'const int16_t x[3] = {5, -6, 0xFFFF};', [5, -6, -1]],
  ],
  HDL: [
    [
      'taps',
      'a.vhd',
      "-- 3 taps\nconstant N : natural := 3;\nconstant C : taps_t(0 to N-1) := (to_signed(10, 16), to_signed(-20, 16), to_signed(5, 16));\nsignal d : taps_t := (others => (others => '0'));",
      [10, -20, 5],
    ],
    [
      'taps',
      'a.vhd',
      'constant C : rom := (x"0A", x"EC", "00000101");',
      [10, -20, 5],
      {},
      'taken as negative',
    ],
    [
      'taps',
      'a.sv',
      "localparam logic signed [7:0] H [0:2] = '{8'sd10, -8'sd20, 8'sh05};",
      [10, -20, 5],
    ],
    [
      'taps',
      'a.v',
      "wire signed [7:0] h [0:2];\nassign h[0] = 8'd10;\nassign h[1] = 8'shEC;\nassign h[2] = 5;",
      [10, -20, 5],
    ],
  ],
  'words and their sign': [
    ['taps', 'a.hex', '10\nff', [16, 255], { coeffUnsigned: true }],
    [
      'taps',
      'a.coe',
      'radix=16;coefficient_width=8;coefdata=10,ff;',
      [16, -1],
      {},
      'Line 1 has "ff", whose top bit is set',
    ],
    ['taps', 'a.h', 'uint8_t h[] = {0x10, 0xFF};', [16, 255], {}, 'without a sign'],
    ['taps', 'a.h', 'uint8_t h[] = {0x10, 0xFF};', [16, -1], { coeffWidth: 8 }],
    [
      'taps',
      'a.coe',
      'memory_initialization_radix=10;\nmemory_initialization_vector=4095,7;',
      [-1, 7],
      { coeffWidth: 12 },
    ],
    ['taps', 'a.txt', 'ffe0\n0010\n0020', [-32, 16, 32], {}, 'taken as negative'],
    [
      'matrix',
      'a.mem',
      '01 02\nff 04',
      [
        [1, 2],
        [-1, 4],
      ],
      { coeffWidth: 8 },
    ],
    ['samples', 'a.txt', 'adc\n0010\nfff0\n01e2', [16, -16, 482]],
    ['samples', 'a.txt', 'ffe\n003', [-2, 3], {}, "12-bit two's complement"],
    ['samples', 'a.txt', '0xFFFE, 0x3', [-2, 3]],
    ['samples', 'a.mem', '/* two\n lines */ @0\nfffe 1\n2 // end', [-2, 1, 2]],
    ['samples', 'a.hex', 'fe\n03', [254, 3], { lane: { width: 8, signed: false } }],
    ['samples', 'a.txt', '1111111111111110\n0000000000000011', [-2, 3], {}, 'read as binary'],
    ['samples', 'a.txt', '0010\n0025', [10, 25], {}, 'read as decimal'],
    ['samples', 'a.txt', '10\n25', [16, 37], { words: 'hex' }],
    [
      'samples',
      'a.txt',
      '10\n25',
      [10, 25],
      { words: 'hex', areWordsInDoubt: true },
      'read as decimal',
    ],
    ['taps', 'a.txt', '10100\n11110', [-12, -2], { coeffWidth: 5 }, 'read as binary'],
    ['samples', 'a.txt', '10000\n10000', [10000, 10000]],
    ['samples', 'a.csv', 'time,data\n0.5,fffe\n1.5,0003', [-2, 3], { words: 'hex', column: 1 }],
  ],
  captures: [
    [
      'samples',
      'a.csv',
      `${ILA}Radix - UNSIGNED,UNSIGNED,UNSIGNED,ASCII,BINARY,HEX\n0,0,1,IDLE,111111111110,1\n1,1,0,RUN,000000000011,0`,
      [-2, 3],
      { column: 4 },
      '12-bit',
    ],
    [
      'samples',
      'a.csv',
      `${ILA}Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,SIGNED,HEX\n0,0,1,0,-2,1\n1,1,0,3,10,0`,
      [-2, 10],
      { variable: 'u/data' },
    ],
    [
      'samples',
      'a.csv',
      'Sample in Buffer,Sample in Window,TRIGGER,x[15:0]\nRadix - UNSIGNED,UNSIGNED,UNSIGNED,HEX\n0,0,1,8000\n1,1,0,0010',
      [-32768, 16],
    ],
  ],
  tables: [
    ['samples', 'a.csv', 'name,x,y\nfirst one,1,2\nsecond,3,4', [1, 3], { variable: 'x' }],
    [
      'samples',
      'a.csv',
      'name,x,y\nfirst,1,2\nsecond,3,4',
      [2, 4],
      { column: 1 },
      'the file\'s column 2, "y"',
    ],
    ['samples', 'a.csv', '状态;值\n开始 测试;12\nRUN;15', [12, 15]],
    ['matrix', 'a.txt', '1 2 1; 0 0 0; -1 -2 -1', SOBEL],
    [
      'matrix',
      'a.txt',
      '128 256;\n-64 512;',
      [
        [128, 256],
        [-64, 512],
      ],
    ],
    ['taps', 'a.txt', 'h = 1, 2,\n3, 4', [1, 2, 3, 4]],
    ['taps', 'a.csv', 'n,h\n0,1\n1,\n2,3\n3,4', [1, 3, 4], { set: 1 }, 'Line 3 has an empty cell'],
    ['taps', 'a.h', 'int h［］ ＝ ｛1，－2｝；', [1, -2]],
    ['taps', 'a.json', '{"taps": [1, 2], "scale": 0.5}', [1, 2], {}, '"scale" is 0.5'],
  ],
  'named rows and columns': [
    ['steps', 'a.txt', '# weight delay from to\n-1 0 0 1\n0.5 0 1 0', STEPS],
    ['steps', 'a.csv', 'Step;Source;Target;Coefficient;Delay\n1;0;1;-1;0\n2;1;0;0,5;0', STEPS],
    [
      'steps',
      'a.json',
      '[{"source":0,"target":1,"delay":0,"weight":-1},{"source":1,"target":0,"delay":0,"weight":0.5}]',
      STEPS,
    ],
    ['steps', 'a.csv', 'p,q,r,s\n1,0,0,-1\n0,1,0,0.5', STEPS, {}, 'in the order target'],
    ['steps', 'a.csv', 'target,source,delay,k\n1,0,0,-1\n0,1,0,0.5', STEPS, {}, 'by its place'],
    ['bank', 'a.csv', 'High,Low\n-1,0.5\n1,0.5', BANK],
    ['bank', 'a.m', 'Hi_D = [-1 1];\nLo_D = [1 1]/2;', BANK],
    [
      'bank',
      'a.json',
      '{"rec_lo":[1,1],"rec_hi":[1,-1],"dec_hi":[-1,1],"dec_lo":[0.5,0.5]}',
      BANK,
      {},
      'follow from them',
    ],
  ],
  'IIR filters': [
    ['sections', 'a.txt', '# a0 a1 a2 b0 b1 b2\n1 -0.5 0.25 0.5 0.25 0.125', [SECTION]],
    [
      'sections',
      'a.csv',
      'section,B0,B1,B2,A0,A1,A2,gain\n1,1,0.5,0.25,1,-0.5,0.25,0.5\n2,1,2,1,1,0.25,0.5,1',
      [SECTION, SECOND],
    ],
    ['sections', 'a.csv', 'b10,b11,b12,a10,a11,a12\n0.5,0.25,0.125,1,-0.5,0.25', [SECTION]],
    ['sections', 'a.csv', 'b0,b1,b2,-a1,-a2\n0.5,0.25,0.125,0.5,-0.25', [SECTION]],
    [
      'sections',
      'a.csv',
      'a0,1,1\na1,-0.5,0.25\na2,0.25,0.5\nb0,0.5,1\nb1,0.25,2\nb2,0.125,1',
      [SECTION, SECOND],
    ],
    ['sections', 'a.csv', 'a,1,-0.5,0.25\nb,0.5,0.25,0.125', [SECTION]],
    ['sections', 'a.csv', '0.5,1\n0.25,-0.5\n0.125,0.25', [SECTION]],
    ['sections', 'a.txt', '(array([0.5, 0.25, 0.125]), array([ 1.  , -0.5 ,  0.25]))', [SECTION]],
    [
      'sections',
      'a.json',
      '{"fs": 48000, "b": [0.5, 0.25, 0.125], "a": [1, -0.5, 0.25]}',
      [SECTION],
    ],
    ['sections', 'a.csv', 'restype,iir\nb,0.5,0.25,0.125\na,1,-0.5,0.25', [SECTION]],
    [
      'sections',
      'a.m',
      'SOS = [1 0.5 0.25 1 -0.5 0.25\n       1 2 1 1 0.25 0.5];\nG = [0.5; 1; 1];',
      [SECTION, SECOND],
    ],
    [
      'sections',
      'a.txt',
      '[[ 0.5  0.25  0.125  1.\n  -0.5  0.25]\n [ 1.  2.  1.  1.\n   0.25  0.5]]',
      [SECTION, SECOND],
    ],
    [
      'sections',
      'a.txt',
      'biquad1,\nb0=0.5,\nb1=0.25,\nb2=0.125,\na1=0.5,\na2=-0.25,\nbiquad2,\nb0=1,\nb1=2,\nb2=1,\na1=-0.25,\na2=-0.5',
      [SECTION, SECOND],
    ],
    [
      'sections',
      'a.txt',
      'b0 = 0.5, b1 = 0.25, b2 = 0.125\na1 = -0.5, a2 = 0.25',
      [SECTION],
      { iir: 'sos' },
    ],
    [
      'sections',
      'a.txt',
      'a0 = 0.5\na1 = 0.25\na2 = 0.125\nb1 = -0.5\nb2 = 0.25',
      [SECTION],
      { iir: 'sos' },
      'a was taken as the numerator',
    ],
    ['sections', 'a.csv', '1,2,1,-1.5,0.75', [[1, 2, 1, 1, -1.5, 0.75]], {}, 'are subtracted'],
    [
      'sections',
      'a.c',
      '#include "arm_math.h"\nfloat32_t state[8];\nfloat32_t c[5 * N] = {0.5f, 0.25f, 0.125f, 0.5f, -0.25f,\n 1, 2, 1, -0.25f, -0.5f};',
      [SECTION, SECOND],
    ],
    [
      'sections',
      'a.c',
      'q15_t c[6] = {8192, 0, 4096, 2048, 8192, -4096};\nvoid init() { arm_biquad_cascade_df1_init_q15(&S, 1, c, state, 1); }',
      [SECTION],
    ],
    [
      'sections',
      'a.h',
      'const int NL = 3;\nconst real64_T NUM[3] = {0.5, 0.25, 0.125};\nconst int DL = 3;\nconst real64_T DEN[3] = {1, -0.5, 0.25};',
      [SECTION],
    ],
    [
      'sections',
      'a.h',
      'const int NL[5] = {1,3,1,3,1};\nconst real32_T NUM[5][3] = {{0.5,0,0},{1,0.5,0.25},{2,0,0},{1,2,1},{0.5,0,0}};\nconst real32_T DEN[5][3] = {{1,0,0},{1,-0.5,0.25},{1,0,0},{1,0.25,0.5},{1,0,0}};',
      [SECTION, SECOND],
    ],
    [
      'sections',
      'a.fcf',
      '% Coefficient Format: Decimal\n------\nSection #1\n------\nNumerator:\n1\n0.5\n0.25\nDenominator:\n1\n-0.5\n0.25\nGain:\n0.5\n------\nOutput Gain:\n1',
      [SECTION],
    ],
  ],
};

describe.each(Object.entries(READ))('reads %s', (_, files) => {
  const padded = files.map(([use, name, text, values, options, warning]) => ({
    use,
    name,
    text,
    values,
    options,
    warning,
  }));
  it.each(padded)('as $use in $name: $text', ({ use, name, text, values, options, warning }) => {
    for (const saved of [text, `\ufeff${text.replaceAll('\n', '\r\n')}\r\n`]) {
      const file = readAs(use, name, saved, options);
      expect(file.values).toEqual(values);
      if (typeof warning === 'string')
        expect(file.warnings).toEqual([expect.stringContaining(warning)]);
      else expect(file.warnings).toHaveLength(warning ?? 0);
    }
  });
});

it.each([
  ['taps', 'a.m', 'h = [1 2 1];\nh = h / sum(h);', 'Line 2 has "sum", a function'],
  ['taps', 'a.m', 'h = [1 2 1];\ny = fliplr(h);', '--variable h'],
  ['taps', 'a.m', 'h = [1 2 1];\nh(2) = 5;', 'changes a part of a list'],
  ['matrix', 'a.m', "x = [1 0; 2 0];\ny = x';", '--variable'],
  ['taps', 'a.m', 'b = [1 2 1];\na = 4;', '--set 1 (a'],
  ['taps', 'a.m', 'h = int16([1 2 1]) / 4;', 'rounds and saturates'],
  ['taps', 'a.vhd', 'constant H : t(2 downto 0) := (1, 2, 3);', 'counts down'],
  ['taps', 'a.vhd', 'constant H : t := (to_signed(200, 8), 1);', 'would change the value 200'],
  ['taps', 'a.txt', '1 2 1\n1 0.5 0.25', '--iir ba'],
  [
    'sections',
    'a.h',
    '#ifdef A\nfloat NUM[] = {1}, DEN[] = {1, 0.5};\n#else\nfloat NUM[] = {2}, DEN[] = {1, 0.25};\n#endif',
    '2 IIR filters',
  ],
  ['sections', 'a.csv', '# SciPy signs, to negate for CMSIS\n0.2,0.4,0.2,-0.37,0.19', '--iir sos'],
  ['taps', 'a.m', 'h = [1 2 1] + 1;', 'Line 1 has "+", an operator'],
  ['taps', 'a.m', 'h = [1 - 2 1];', 'Line 1 has "-", an operator'],
  ['taps', 'a.m', 'h = [1 2];\nif long\n h = [1 2 1];\nend', 'Line 2 has "if"'],
  ['taps', 'a.m', 'h = [1 2 1];\ngain = 4;', '--set 1 (gain'],
  ['taps', 'a.m', 'h = [1 2];\nh = [h, h];', 'joins lists'],
  ['taps', 'a.txt', '[1, 2] * 3', 'repeats it in Python'],
  ['taps', 'a.txt', 'h = [1, 2, 3][::-1]', 'an operator'],
  ['taps', 'a.txt', 'h = [4, 8] // 4', 'an operator'],
  ['taps', 'a.txt', 'h = [1, 2]\nh.reverse()', 'Line 2'],
  ['taps', 'a.py', 'h = np.array([0.5, 1], dtype=np.int16)', 'would change the value 0.5'],
  ['taps', 'a.txt', 'Scale: 1/256\n1\n2', 'may be a factor'],
  ['taps', 'a.txt', 'sqrt(2)\n1\n2', 'Line 1'],
  ['taps', 'a.txt', 'face\n1\n22', 'may be a title or hex words'],
  ['taps', 'a.txt', 'h[0] = 1\nh[2] = 1', 'none has the index 1'],
  ['taps', 'a.txt', 'Columns 1 through 3\n1 2\n', 'does not hold the columns 1 to 3'],
  ['taps', 'a.h', 'int h[] = {\n#ifdef LONG\n1,\n#endif\n2};', 'Line 2 has "#ifdef LONG"'],
  [
    'taps',
    'a.h',
    '#ifdef A\n#define C 1\n#else\n#define C 2\n#endif\nint h[] = {3, C};',
    'depend on a condition',
  ],
  ['taps', 'a.h', 'int h[] = {1,\n#include "more.h"\n2};', 'Line 2'],
  ['taps', 'a.h', 'float h[] = {1/4, 1/2};', 'a division of integers'],
  ['taps', 'a.h', 'int h[] = {1, 2\n -3};', 'Line 2 has "-"'],
  ['taps', 'a.h', 'int h[] = {Q15(0.5), Q15(0.25)};', '"Q15", a function'],
  ['taps', 'a.h', 'int h[] = {(int)(0.3 * 16)};', 'would change the value 4.8'],
  ['taps', 'a.c', 'int h[] = {1, 2};\nvoid f() { h[0] *= 2; }', 'changes a list'],
  [
    'taps',
    'a.vhd',
    'type t is array(2 downto 0) of integer;\nconstant c : t := (1, 2, 3);',
    'VHDL',
  ],
  ['taps', 'a.vhd', 'constant c : t := (1 => 5, 0 => 7);', '"=>"'],
  [
    'taps',
    'a.coe',
    'radix = 16\ncoefdata = 1;\nmemory_initialization_vector = 2;',
    'Keep only one',
  ],
  [
    'taps',
    'a.mif',
    '00000000 0 0 0 0 0 0\nffffffc7 0 0 0 0 1 0',
    'Use the .coe file of that core, or the Coefficient Vector in its .xci',
  ],
  ['taps', 'a.json', '{"kernel": "fir", "parameters": {"coeffs": [1]}}', '--config'],
  ['taps', 'a.json', '{"b": [1, 2], "a": [1, 0.5]}', 'The kernel biquad'],
  [
    'taps',
    'a.h',
    'double NUM[2][3] = {{1,0,0},{1,2,1}};\ndouble DEN[2][3] = {{1,0,0},{1,0.5,0}};',
    'IIR',
  ],
  ['matrix', 'a.m', 'x = [1 0; 2 0];\ny = [1 2; 0 0];', '--variable'],
  ['matrix', 'a.txt', '100 200;300 400', 'may mark thousands'],
  ['sections', 'a.csv', '0.5,0.25,0.125,0.5,-0.25', '--iir cmsis'],
  ['sections', 'a.csv', 'b0,b1,b2,a1,a2\n0.5,0.25,0.125,0.5,-0.25', 'without a0'],
  ['sections', 'a.csv', 'b0,b1,b2,a0,a1,q\n1,2,1,1,0.5,0.25', 'The heading "q"'],
  ['sections', 'a.c', 'q31_t c[5] = {1, 2, 3, 4, 5};', 'postShift'],
  ['sections', 'a.m', 'z = [-1 -1]; p = [0.5 0.25]; k = 2;', 'zpk2sos'],
  ['steps', 'a.csv', 'source,target,shift,coefficient\n0,1,0,1', '"shift"'],
  ['bank', 'a.csv', 'dec_hi,-1,1', 'dec_lo nowhere'],
  ['samples', 'a.csv', 't,x\n0,fffe\n1,ffab', '--words hex'],
  ['samples', 'a.csv', 'time,x\n10:00,NaN\n10:01,5\n10:02,6', 'Line 2 has "NaN"'],
  ['samples', 'a.csv', 'first,5\nsecond,6\nTotal,11', 'Line 3 has "Total"'],
  ['matrix', 'a.csv', 'about 1,2,3\n4,5,6', 'Line 1 has "about 1"'],
  ['taps', 'a.csv', 'h0,\nh1,5\nh2,6', 'Line 1'],
  ['samples', 'a.txt', 'ffff\n1\n22', '--words hex'],
  ['samples', 'a.hex', 'xxxx\n0001', 'Line 1 has "xxxx"'],
  ['samples', 'a.hex', '0001\n@5 0002', 'Line 2 has "@5"'],
  ['samples', 'a.csv', '5,\n,6\n', 'Line 2 has its values in other columns'],
  ['samples', 'a.txt', '1 + 2 j\n3 + 4 j', 'Line 1'],
  ['samples', 'a.json', '{"x": [1], "y": [2]}', '--input-variable'],
  [
    'samples',
    'a.csv',
    `${ILA}Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,HEX,HEX\n0,0,1,0,1,1`,
    '4 for "u/data[11:0]"',
  ],
])('refuses as %s the %s with %j', (use, name, text, cause) => {
  expect(() => readAs(use, name, text)).toThrow(cause);
});

it('counts no sign bit in the width of unsigned taps', () => {
  const options = { coeffUnsigned: true, coeffWidth: 8 };
  expect(readAs('taps', 'a.txt', '255', options).quantising.coeffWidth).toBe(9);
  expect(() => readAs('taps', 'a.txt', '256', options)).toThrow('--coeff-width is 8');
  expect(() => readAs('taps', 'a.txt', '-1', options)).toThrow('--coeff-unsigned is given');
});
