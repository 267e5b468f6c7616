/** Goes up when a change to the solver's public API would break existing plugins. */
export const PLUGIN_API_VERSION = 1;

/** Something that a plugin contributes to an extension point. */
export interface Extension<Value = unknown> {
  readonly point: ExtensionPoint<Value>;
  readonly value: Value;
}

/** A typed place where plugins contribute. The package that consumes it defines it. */
export class ExtensionPoint<Value> {
  /** A plural noun for what is contributed, for error messages. */
  readonly name: string;
  /** @internal The key in a registry's container. */
  readonly token: symbol;
  /** @internal Where the copy of this package lies that it belongs to. */
  readonly origin: string = import.meta.url;

  constructor(name: string) {
    this.name = name;
    this.token = Symbol(name);
  }

  /** The value as a contribution to this point, for a plugin's `extensions`. */
  of(value: Value): Extension<Value> {
    return { point: this, value };
  }
}

/** A plugin is a plain value; importing one registers nothing. */
export interface Plugin {
  /** Unique among the plugins of a solver; by convention the name of its package. */
  readonly name: string;
  /** The `PLUGIN_API_VERSION` that it was written for, as a literal number. */
  readonly apiVersion: number;
  readonly extensions: readonly Extension[];
  /** The URL of a module that exports it, usually `import.meta.url`. Workers load it from there. */
  readonly module?: string;
}
