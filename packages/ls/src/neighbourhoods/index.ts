export { compose, concatenate } from './combinations.js';
export { continued as continue, randomize, sample } from './orders.js';
export { dropNode, exchange, insertNode, orOpt, relocate, twoOpt } from './tours.js';
export { changeValue, flip, swap } from './values.js';
