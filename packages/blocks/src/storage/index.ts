export { AddressableDelays, addressRegister } from './addressable-delay.js';
export { collectDigits, delayChain, flushTimer, sampleHistory } from './delays.js';
export type { Delayed } from './delays.js';
export { beatsToCover, FunctionTable, requireTablesFit, Tables } from './tables.js';
export type { TableAdvice } from './tables.js';
export { LineDelays } from './line-delays.js';
