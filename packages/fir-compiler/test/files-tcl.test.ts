import { describe, expect, it } from 'vitest';
import { read, refusalOf, valuesOf } from './files-helpers.js';
import { TCL_LAYOUTS } from './layouts.js';

const FIR = 'xilinx.com:ip:fir_compiler:7.2';
const CIC = 'xilinx.com:ip:cic_compiler:4.0';
const MAKE = `set f [create_bd_cell -type ip -vlnv ${FIR} fir]\n`;
const UNDECIDED = { computed: expect.stringContaining('depending on how the script runs') };

const filtersOf = (script) => read(script).map((instance) => [instance.name, valuesOf(instance)]);
const after = (script) => valuesOf(read(MAKE + script)[0]);

describe('words', () => {
  it.each([
    ['-3,1,-3', '-3,1,-3'],
    ['"a; b\\x41\\t\\$c"', 'a; bA\t$c'],
    ['{a {$b} [c] \\}}', 'a {$b} [c] \\}'],
    ['{1, \\\n    2}', '1,  2'],
    ['a\\ b#]', 'a b#]'],
    ['{*}', '*'],
    ['$width', { computed: '$width' }],
    ['"${dir}/a.coe"', { computed: '"${dir}/a.coe"' }],
    ['[expr {2 * [size "]"]}]', { computed: '[expr {2 * [size "]"]}]' }],
  ])('reads the value %s', (word, a) => {
    expect(after(`set width 8\nset_property config.A ${word} $f`)).toEqual({ a });
  });

  it('skips comments, printed text and blocks that are switched off', () => {
    const script = `# set_property CONFIG.A 1 $f \\
      set_property CONFIG.B 1 $f
      set_property CONFIG.C 1 $f; set_property CONFIG.C 2 $f ;# set_property CONFIG.C 3 $f
      puts {set_property CONFIG.D 1 $f}
      if {0} { set_property CONFIG.E 1 $f; "not Tcl }`;
    expect(after(script)).toEqual({ c: '2' });
  });

  it('gives the line of each value', () => {
    const [{ settings }] = read(
      `${MAKE}catch {\n set_property -dict {\\\nCONFIG.A 1\n\nCONFIG.B 2} $f}`,
    );
    expect([...settings.values()].map(({ line }) => line)).toEqual([4, 6]);
  });
});

describe('lists of settings', () => {
  it.each([
    'set_property -dict {CONFIG.A 1 CONFIG.B {2}} $f',
    '\u00a0set_property -dict\u00a0{CONFIG.A 1 CONFIG.B 2} $f',
    'set_property -quiet -dict "CONFIG.A 1 CONFIG.B {2} LOCK 1" [get_bd_cells /fir]',
    'set_property -dict [concat {CONFIG.A 1} [dict create CONFIG.B 2]] [get_bd_cells fi*]',
    'set p {CONFIG.A 0}; dict set p CONFIG.B 2; set_property -dict [list {*}$p CONFIG.A 1] $fir',
    'set_property -name CONFIG.A -value 1 -objects $f; set_property name g $f; ad_ip_parameter g B 2',
    'proc add {name} {upvar $name p; lappend p CONFIG.B 2}; lappend q CONFIG.A 1; add q; set_property -dict $q $f',
    'proc both {} {return [list CONFIG.A 1 CONFIG.B 2]}; set_property -dict [both] [list $f]',
  ])('reads %s', (script) => {
    expect(after(script)).toEqual({ a: '1', b: '2' });
  });

  it('knows that cell substitutes within braces, and set_property does not', () => {
    const [instance] = read(`cell ${FIR} f {A.VALUE_SRC USER A [expr 1 + 2] B {$taps} C 3}`);
    expect(valuesOf(instance)).toEqual({
      a: { computed: '[expr 1 + 2]' },
      b: { computed: '{$taps}' },
      c: '3',
    });
    expect([...instance.userSet]).toEqual(['a']);
    expect(after('set_property -dict {CONFIG.A $x} $f')).toEqual({ a: '$x' });
  });
});

describe('several cells', () => {
  it.each(TCL_LAYOUTS)('keeps them apart in the form $layout', ({ write }) => {
    const other = write('c', { A: 9, C: 9 }).replace('fir_compiler', 'cic_compiler');
    expect(filtersOf(write('one', { A: 1 }) + other + write('two', { B: 2 }))).toEqual([
      ['one', { a: '1' }],
      ['two', { b: '2' }],
    ]);
  });

  it('takes nothing that is meant for pins, other names or a variable that is used again', () => {
    const script = `set_property CONFIG.A 1 [get_bd_pins fir/aclk]
      set_property -dict $unknown [get_bd_cells cic_$i]
      set_property CONFIG.B 1 [get_bd_cells other/fir]
      set_property CONFIG.C 1 [get_ips fir]
      set_property {MORE OPTIONS} -retiming $run
      foreach pin [get_bd_intf_pins *] { set_property CONFIG.D 1 $pin }
      set f [create_bd_cell -vlnv ${CIC} fir_compiler]; set_property CONFIG.E 1 $f`;
    expect(after(script)).toEqual({});
  });

  it('tells cells of one name in two hierarchies apart', () => {
    const level = (name, value) => `proc ${name} {} {
      current_bd_instance [create_bd_cell -type hier ${name}]
      create_bd_cell -vlnv ${FIR} fir
      set_property CONFIG.A ${value} [get_bd_cells fir]
      current_bd_instance /
    }\n`;
    const script = `${level('rx', 1)}${level('tx', 2)}tx; rx; set_property CONFIG.B 3 [get_bd_cells rx/fir]`;
    expect(filtersOf(script)).toEqual([
      ['fir', { a: '1', b: UNDECIDED }],
      ['fir', { a: '2', b: UNDECIDED }],
    ]);
  });

  it('follows computed names', () => {
    const script = `set name lowpass; create_ip -vlnv ${FIR} -module_name $name
      set_property CONFIG.A 1 [get_ips lowpass]
      for {set i 0} {$i < 2} {incr i} {
        ad_ip_instance fir_compiler $top/fir_$i {B 2}
        ad_ip_parameter $top/fir_$i CONFIG.C 3
      }`;
    expect(filtersOf(script)).toEqual([
      ['lowpass', { a: '1' }],
      ['$top/fir_$i', { b: '2', c: '3' }],
    ]);
  });
});

describe('conditions, loops and procedures', () => {
  it.each([
    'if {$x} {set_property CONFIG.A 1 $f}',
    'if {$x} then {set_property CONFIG.A 1 $f} else {set_property CONFIG.A 2 $f}',
    'switch -- $x {a {set_property CONFIG.A 1 $f} b {set_property CONFIG.A 1 $f}}',
    'foreach n {1 2} {set_property CONFIG.A $n $f}',
    'dict for {k v} $d {set_property CONFIG.A $v $f}',
    'while {[more]} {set_property CONFIG.A 1 $f}',
    'set p {}; if {$x} {lappend p CONFIG.A 1}; set_property -dict $p $f',
    'if {$x} return; set_property CONFIG.A 1 $f',
    'set_property CONFIG.A 1 [get_bd_cells $which]',
    'set_property CONFIG.A 1 [get_bd_cells -filter {NAME =~ x*}]',
    'proc never {} {set_property CONFIG.A 1 [get_bd_cells fir]}',
    'sometimes {set_property CONFIG.A 1 $f}',
  ])('does not guess at %s', (script) => {
    expect(after(script)).toEqual({ a: UNDECIDED });
  });

  it.each([
    'if {$x} {set_property CONFIG.A 1 $f} elseif {$y} {set_property CONFIG.A 1 $f} else {set_property CONFIG.A 1 $f}',
    'if {$x} {set_property CONFIG.A 2 $f}; set_property CONFIG.A 1 $f',
    'if {[catch {set_property CONFIG.A 1 $f} why]} {error $why}',
    'proc tune {c} {set_property CONFIG.A 1 $c}; set_property CONFIG.A 2 $f; tune $f',
    'proc again {} {global f; again; set_property CONFIG.A 1 $f}; again',
    'proc unused {c p} {set_property -dict $p $c}; set_property CONFIG.A 1 $f',
  ])('is sure of %s', (script) => {
    expect(after(script)).toEqual({ a: '1' });
  });

  it('joins a filter that both branches make', () => {
    const script = `if {$x} {cell ${FIR} f {A 1 B 2}} else {cell ${FIR} f {A 1 B 3}}`;
    expect(filtersOf(script)).toEqual([
      ['f', { a: '1', b: { computed: '2 or 3, depending on how the script runs' } }],
    ]);
  });

  it('reads procedures that only another script calls', () => {
    const script = `namespace eval radio {
      proc stage {name settings} { ad_ip_instance fir_compiler $name $settings }
      proc build {} { stage first {A 1}; radio::stage second {A 2} }
    }`;
    expect(filtersOf(script)).toEqual([
      ['first', { a: '1' }],
      ['second', { a: '2' }],
    ]);
  });
});

it.each([
  ['create_project p . -part xc7a35tcpg236-1', { device: 'xc7a35tcpg236-1' }],
  ['set_property PART xc7z010 [current_project]', { device: 'xc7z010' }],
  ['create_project p -part [lindex $argv 0]', {}],
  ['if {$x} {set_part xc7a35t} else {set_part xc7z010}', {}],
])('reads the part of %s', (script, part) => {
  expect(Object.fromEntries(read(`${script}\n${MAKE}`)[0].part)).toEqual(part);
});

describe('refusals', () => {
  it('names the file, the line, the cause and a way out', () => {
    expect(refusalOf(`${MAKE}set_property CONFIG.$key 1 $f`)).toBe(
      'f.tcl: Line 2: The key "CONFIG.$key" may be for "fir", but is computed. ' +
        'A script is read, never run: write this out, or let Vivado write the .xci and give that.',
    );
  });

  it.each([
    ['set_property -dict $given $f', 'The settings in "$given"'],
    ['source a.tcl; lappend p CONFIG.A 1; set_property -dict $p $f', 'The settings in "$p"'],
    ['set p {CONFIG.A 1}; amend p; set_property -dict $p $f', 'The settings in "$p"'],
    ['set p {}; foreach k $keys {lappend p $k 1}; set_property -dict $p $f', 'The settings in'],
    ['set_property -dict [list CONFIG.A {*}$more] $f', 'The key "{*}$more"'],
    ['set_property -dict {CONFIG.A 1 CONFIG.B} $f', 'has no value'],
    ['set_property -dict {CONFIG.A 1, 2, 3} $f', 'stands where a key'],
    ['set_property -dict {CONFIG.A 1}\n$f', 'does not say what it is for'],
    ['eval "set_property CONFIG.A 1 $f"', 'is put together'],
    ['adjust fir {Data_Width 8}', 'command "adjust" may configure "fir"'],
    [`make ${FIR} g`, 'may make a FIR Compiler'],
    ['cell $ip g {CoefficientVector 1}', 'which IP it is cannot be told'],
    ['copy_bd_objs / $f', 'is copied'],
    ['set_property \u2013dict {CONFIG.A 1} $f', 'stands where a key'],
    ['\x1b[32mputs a', 'colour codes'],
    ['puts {a', 'A brace is opened'],
    ['puts [a', 'A bracket is opened'],
    ['puts "a', 'A quote is opened'],
    ['puts {a}b', 'A space must follow'],
  ])('refuses %s', (script, cause) => {
    const message = refusalOf(MAKE + script);
    expect(message).toContain('Line 2: ');
    expect(message).toContain(cause);
  });

  it('refuses a script without a FIR Compiler', () => {
    expect(refusalOf(`# ${MAKE}cell ${CIC} c {A 1}`)).toContain('makes no FIR Compiler');
  });

  it('refuses calls that multiply without end', () => {
    const levels = Array.from({ length: 40 }, (_, n) => `proc p${n} {} {p${n + 1}; p${n + 1}}\n`);
    expect(refusalOf(`${levels.join('')}p0`)).toContain('steps to read');
  });
});
