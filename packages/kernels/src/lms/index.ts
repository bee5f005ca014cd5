export { lms } from './kernel.js';
export type { LmsSpec } from './specify.js';
