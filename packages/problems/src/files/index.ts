/** What a command needs to take its arguments and open a file. It does not load the solver. */
export { formatNames } from '../formats/built-in.js';
export { checkFileSize, decode, utf16Encoding } from '../input/decode.js';
export { InputError } from '../input/input-error.js';
