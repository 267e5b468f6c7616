export { ls } from './plugin.js';
