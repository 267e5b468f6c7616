import type { Kind } from '@tutti-cp/concert';
import { SolverError } from '../errors.js';
import type { Contribution, Registry } from '../registry/registry.js';
import { type KindExtractor, type WideForm, extractors, wideForms } from './extractor.js';

/** The winning extractor for each kind. */
export class ExtractorTable {
  readonly wideForms: ReadonlyMap<Kind, WideForm<never>>;
  private readonly byName: Map<string, Contribution<KindExtractor>[]> = new Map();

  constructor(registry: Registry) {
    this.wideForms = new Map(registry.all(wideForms));
    for (const contribution of registry.contributions(extractors)) {
      const name = contribution.value.kind.name;
      this.byName.set(name, [...(this.byName.get(name) ?? []), contribution]);
    }
    for (const [name, rivals] of this.byName) {
      rivals.sort((a: Contribution<KindExtractor>, b: Contribution<KindExtractor>): number => {
        return priorityOf(b) - priorityOf(a);
      });
      if (rivals.length > 1 && priorityOf(rivals[0]) === priorityOf(rivals[1])) {
        throw new SolverError(
          `the plugins "${rivals[0].plugin}" and "${rivals[1].plugin}" both extract "${name}" ` +
            `at priority ${priorityOf(rivals[0])}; drop one, or give one a higher priority`,
        );
      }
    }
  }

  has(kind: Kind): boolean {
    return this.byName.has(kind.name);
  }

  get(kind: Kind): KindExtractor['extractor'] {
    const rivals = this.byName.get(kind.name);
    if (rivals !== undefined) return rivals[0].value.extractor;
    const remedy =
      kind.package === undefined
        ? 'pass a plugin that extracts it'
        : `install ${kind.package} and pass its plugin`;
    throw new SolverError(
      `no plugin extracts "${kind.name}": ${remedy}, as in new Solver(model, { plugins })`,
    );
  }
}

function priorityOf({ value }: Contribution<KindExtractor>): number {
  return value.extractor.priority ?? 0;
}
