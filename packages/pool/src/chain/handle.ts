import { SolverError } from '@tutti-cp/solver';

/** What pools and processors share: a name, an object of the user's, and an end. */
export abstract class Handle {
  private name: string = '';
  private object: unknown = undefined;
  private endedAs: string | undefined = undefined;

  /** Says what it does, whatever its name. */
  abstract getDisplayName(): string;

  getName(): string {
    return this.live().name;
  }

  setName(name: string): this {
    this.live().name = name;
    return this;
  }

  getObject(): unknown {
    return this.live().object;
  }

  setObject(object: unknown): this {
    this.live().object = object;
    return this;
  }

  /** Releases it. Any later use throws. */
  end(): void {
    this.endedAs ??= this.toString();
    this.object = undefined;
  }

  /** The name, or else the display name. */
  toString(): string {
    return this.endedAs ?? (this.name || this.getDisplayName());
  }

  /** @internal */
  protected live(): this {
    if (this.endedAs === undefined) return this;
    throw new SolverError(`"${this.endedAs}" was used after its end()`);
  }
}
