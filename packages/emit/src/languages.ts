import type { Hdl } from '@tapwright/core';
import type { Language } from './hdl/language.js';
import { VERILOG } from './verilog/language.js';
import { VHDL } from './vhdl/language.js';

export const LANGUAGES: Readonly<Record<Hdl, Language>> = { verilog: VERILOG, vhdl: VHDL };
