import { type Kind, Model } from '@tutti-cp/concert';
import { type KindExtractor, extractors } from '../extraction/extractor.js';
import type { Plugin } from '../registry/plugin.js';
import { Solver } from '../solver.js';

/** A plugin carries the kinds that it extracts. */
export function kindsOf(plugins: readonly Plugin[]): Kind[] {
  if (plugins.length === 0) return [];
  const { registry } = new Solver(new Model(), { plugins });
  return registry.all(extractors).map(({ kind }: KindExtractor): Kind => kind);
}
