import { quoted } from './words.js';

const VERILOG_KEYWORDS = `always and assign automatic begin buf bufif0 bufif1 case casex casez cell
cmos config deassign default defparam design disable edge else end endcase endconfig endfunction
endgenerate endmodule endprimitive endspecify endtable endtask event for force forever fork function
generate genvar highz0 highz1 if ifnone incdir include initial inout input instance integer join
large liblist library localparam macromodule medium module nand negedge nmos nor noshowcancelled not
notif0 notif1 or output parameter pmos posedge primitive pull0 pull1 pulldown pullup
pulsestyle_ondetect pulsestyle_onevent rcmos real realtime reg release repeat rnmos rpmos rtran
rtranif0 rtranif1 scalared showcancelled signed small specify specparam strong0 strong1 supply0
supply1 table task time tran tranif0 tranif1 tri tri0 tri1 triand trior trireg unsigned use uwire
vectored wait wand weak0 weak1 while wire wor xnor xor`;

// Many tools read .v files as SystemVerilog. Icarus adds bool, wone and wreal.
const SYSTEMVERILOG_KEYWORDS = `accept_on alias always_comb always_ff always_latch assert assume
before bind bins binsof bit bool break byte chandle checker class clocking const constraint context
continue cover covergroup coverpoint cross dist do endchecker endclass endclocking endgroup
endinterface endpackage endprogram endproperty endsequence enum eventually expect export extends
extern final first_match foreach forkjoin global iff ignore_bins illegal_bins implements implies
import inside int interconnect interface intersect join_any join_none let local logic longint mailbox
matches modport nettype new nexttime null package packed priority process program property protected
pure rand randc randcase randsequence ref reject_on restrict return s_always s_eventually s_nexttime
s_until s_until_with semaphore sequence shortint shortreal soft solve static string strong struct
super sync_accept_on sync_reject_on tagged this throughout timeprecision timeunit type typedef union
unique unique0 until until_with untyped var virtual void wait_order weak wildcard with within wone
wreal`;

// With the libraries, types and functions that every design unit names.
const VHDL_KEYWORDS = `abs access after alias all architecture array assert assume assume_guarantee
attribute block body buffer bus component configuration constant context cover disconnect downto
elsif entity exit fairness file generic group guarded impure in inertial is label linkage literal
loop map mod new next null of on open others out package port postponed procedure process property
protected pure range record register reject rem report restrict restrict_guarantee return rol ror
select sequence severity shared signal sla sll sra srl strong subtype then to transport type
unaffected units until variable vmode vprop vunit when with
ieee std work std_logic std_logic_vector boolean natural positive
is_x resize rising_edge to_integer to_signed to_unsigned x_interface_info x_interface_parameter`;

const RESERVED = new Set(
  [VERILOG_KEYWORDS, SYSTEMVERILOG_KEYWORDS, VHDL_KEYWORDS].join(' ').split(/\s+/),
);

/** Legal in Verilog and in VHDL, which forbids doubled and trailing underscores. */
export const IDENTIFIER = /^[a-z](_?[a-z0-9])*$/i;

const LONGEST_CORE_NAME = 64;
const PORT_NAME = /^(aclk|aclken|aresetn|[sm]_axis_.*|event_.*)$/i;

function brokenRule(name: string): string | undefined {
  if (name.length > LONGEST_CORE_NAME) return `a name has at most ${LONGEST_CORE_NAME} characters`;
  if (!/^[a-z]/i.test(name)) return 'a name starts with a letter';
  if (/\W/.test(name)) return 'a name holds only letters, digits and underscores';
  if (!IDENTIFIER.test(name)) return 'VHDL forbids doubled and trailing underscores';
  if (RESERVED.has(name.toLowerCase())) return 'that word is reserved in Verilog or VHDL';
  if (PORT_NAME.test(name)) return 'ports are named like that';
  return undefined;
}

/** The legal core name nearest to some text. */
export function legalName(text: string): string {
  const joined = (text.match(/[a-z0-9]+/gi) ?? []).join('_');
  const name = joined.slice(0, LONGEST_CORE_NAME - 'core_'.length).replace(/_$/, '');
  if (name === '') return 'core';
  return brokenRule(name) === undefined ? name : `core_${name}`;
}

/** Why a core cannot have this name, with one that it can have. */
export function coreNameProblem(name: string): string | undefined {
  const rule = brokenRule(name);
  return rule && `is ${quoted(name)}, but ${rule}. Try ${legalName(name)}.`;
}

/** Hands out identifiers that differ from each other, in any letter case, and from keywords. */
export class Namespace {
  readonly #taken = new Set<string>();
  readonly #nextSuffix = new Map<string, number>();

  claim(wanted: string): string {
    let name = wanted;
    while (RESERVED.has(name.toLowerCase()) || this.#taken.has(name.toLowerCase())) {
      const suffix = this.#nextSuffix.get(wanted) ?? 2;
      this.#nextSuffix.set(wanted, suffix + 1);
      name = `${wanted}_${suffix}`;
    }
    this.#taken.add(name.toLowerCase());
    return name;
  }
}
