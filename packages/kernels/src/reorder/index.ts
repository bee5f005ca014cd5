export { reorder } from './kernel.js';
export type { ReorderSpec } from './kernel.js';
