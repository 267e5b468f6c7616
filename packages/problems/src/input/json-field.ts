import { InputError } from './input-error.js';
import { quote } from './text-reader.js';

/** A value in parsed JSON, with the path that errors name it by. */
export class JsonField {
  readonly value: unknown;
  private readonly path: string;

  constructor(value: unknown, path: string) {
    this.value = value;
    this.path = path;
  }

  /** The same under another name. */
  as(path: string): JsonField {
    return new JsonField(this.value, `${path}:`);
  }

  /** Nothing, if it is absent or null. */
  optional(): JsonField | undefined {
    return this.value === undefined || this.value === null ? undefined : this;
  }

  at(key: string): JsonField {
    const members = this.members();
    const joint = this.path === '' ? '' : this.path.endsWith(':') ? ' ' : '.';
    const name = /^\w{1,40}$/.test(key) ? key : quote(key);
    return new JsonField(
      Object.hasOwn(members, key) ? members[key] : undefined,
      this.path + joint + name,
    );
  }

  entries(): [string, JsonField][] {
    return Object.keys(this.members()).map((key: string): [string, JsonField] => [
      key,
      this.at(key),
    ]);
  }

  /** Refuses an object with any other key. */
  only(keys: readonly string[]): this {
    const other = Object.keys(this.members()).find((key: string): boolean => !keys.includes(key));
    if (other === undefined) return this;
    throw this.error(`has the key ${quote(other)}, which is not supported`);
  }

  items(most: number = Infinity): JsonField[] {
    if (this.list().length > most) throw this.error(`is over the limit of ${most} items`);
    return this.list().map(
      (item: unknown, i: number): JsonField => new JsonField(item, `${this.path}[${i}]`),
    );
  }

  text(): string {
    if (typeof this.value === 'string') return this.value;
    throw this.mismatch('a string');
  }

  number(min: number, max: number): number {
    if (typeof this.value === 'number' && this.value >= min && this.value <= max) return this.value;
    throw this.mismatch(`a number from ${min} to ${max}`);
  }

  whole(min: number, max: number): number {
    if (isWhole(this.value, min, max)) return this.value as number;
    throw this.mismatch(`a whole number from ${min} ${max === Infinity ? 'up' : `to ${max}`}`);
  }

  wholes(min: number, max: number): readonly number[] {
    const odd = this.list().findIndex((item: unknown): boolean => !isWhole(item, min, max));
    if (odd >= 0) this.items()[odd].whole(min, max);
    return this.value as number[];
  }

  /** To be thrown. */
  error(fault: string): InputError {
    return new InputError(`${this.path.replace(/:$/, '') || 'the file'} ${fault}`);
  }

  private members(): Readonly<Record<string, unknown>> {
    const { value } = this;
    if (typeof value === 'object' && value !== null && !Array.isArray(value))
      return value as Record<string, unknown>;
    throw this.mismatch('an object');
  }

  private list(): readonly unknown[] {
    if (Array.isArray(this.value)) return this.value;
    throw this.mismatch('an array');
  }

  private mismatch(expected: string): InputError {
    return this.error(this.value === undefined ? 'is missing' : `must be ${expected}`);
  }
}

function isWhole(value: unknown, min: number, max: number): boolean {
  return Number.isInteger(value) && (value as number) >= min && (value as number) <= max;
}
