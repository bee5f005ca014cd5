export { ActivityCounter } from './activity.js';
export type { BeatCodec } from './beats.js';
export { StreamDriver } from './driver.js';
export { ProtocolError } from './protocol-error.js';
export type { DriverOptions, Traffic } from './driver.js';
export { FULL_RATE, randomPacing, RELUCTANT_SINK } from './pacing.js';
export type { Pacing } from './pacing.js';
export { Simulator } from './simulator.js';
export { recordVcd } from './vcd.js';
