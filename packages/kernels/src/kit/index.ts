export { applyOutputRule } from './output-rule.js';
