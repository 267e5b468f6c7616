/** What the page and its worker tell each other. */
import type { ReadOptions } from 'tutti-cp/problems';

export type Job =
  { readonly code: string } | { readonly file: File; readonly options: ReadOptions };

/** Each part that it has replaces what the page shows, except `printed`, which is added. */
export interface Report {
  readonly best?: number;
  readonly bound?: number;
  readonly text?: string;
  readonly svg?: string;
  readonly csv?: string;
  readonly printed?: string;
  readonly status?: string;
  readonly error?: { readonly message: string; readonly line?: number };
  readonly isLast?: boolean;
}
