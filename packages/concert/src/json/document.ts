/** The checks that every saved document shares. */
import { ModelError, describe } from '../errors.js';

/** Goes up when a release writes something that earlier ones would misread. */
export const VERSION = 1;

export type Json = null | boolean | number | string | readonly Json[] | JsonObject;
export interface JsonObject {
  readonly [key: string]: Json;
}

export type Fields = Readonly<Record<string, unknown>>;

/** Checks that `data` is a document of the given format, in a version that can be read. */
export function openDocument(data: unknown, format: string): Fields {
  if (typeof data === 'string') {
    throw new ModelError('expected parsed JSON, but got a string: call JSON.parse first');
  }
  const document = objectAt('the document', data);
  if (document.format !== format) throw mismatch('format', `"${format}"`, document.format);
  const { version } = document;
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1) {
    throw mismatch('version', 'a positive integer', version);
  }
  if (version > VERSION) {
    throw new ModelError(
      `the document has version ${version}, but this release reads up to ${VERSION}: update Tutti`,
    );
  }
  return document;
}

export function mismatch(path: string, expected: string, value: unknown): ModelError {
  const actual = value === undefined ? 'missing' : describe(value);
  return new ModelError(`${path} must be ${expected}, but is ${actual}`);
}

export function objectAt(path: string, value: unknown): Fields {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as Fields;
  throw mismatch(path, 'an object', value);
}

export function arrayAt(path: string, value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value;
  throw mismatch(path, 'an array', value);
}
