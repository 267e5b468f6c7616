/** Which heading of a sheet stands for which role. */
import { InputError } from './input-error.js';
import { quote } from './text-reader.js';
import { TRANSLATIONS } from './translations.js';

/** What a kind of sheet has in its header. */
export interface Layout<Key extends string> {
  /** The English headings that each column may have, in lower case. */
  readonly headings: Readonly<Record<Key, readonly string[]>>;
  /** Whether these columns are enough. */
  suffices(has: (key: Key) => boolean): boolean;
  /** The columns that it needs, in words. */
  readonly needs: string;
  /** The roles that are guessed even where the header is enough without them. */
  readonly extras?: readonly Key[];
}

/** How well a heading fits its role. */
export const Fit = { stated: 4, plain: 3, variant: 2, guessed: 1 } as const;

export interface Match<Key extends string> {
  readonly key: Key;
  readonly fit: number;
}

/** The headings that the user has given to roles. An empty one says that no column has the role. */
export type Assignments = ReadonlyMap<string, string>;

/** As in `Width (mm)` and `Width [mm]`, and as in `Width in mm`. */
const BRACKETED_UNIT = /[([]([^()[\]]*)[)\]]$/;
const BARE_UNIT =
  /[\s_/,]+(?:(?:in|en|em|w) )?(mm|cm|dm|m|km|inch(?:es)?|in|ft|kg|deg(?:rees)?|min|h|days)\.?$/i;
/** A shorter word among others is too little to guess by. */
const MIN_TELLING_LENGTH = 3;

export function unitOf(heading: string): string | undefined {
  const unit = (BRACKETED_UNIT.exec(heading) ?? BARE_UNIT.exec(heading))?.[1];
  return unit?.trim().toLowerCase();
}

export function assignmentsOf(column: readonly string[] = []): Assignments {
  return new Map(
    column.map((assignment: string): [string, string] => {
      const [, role, heading] = /^\s*(\w+)\s*=(.*)$/s.exec(assignment) ?? [];
      if (role !== undefined) return [role.toLowerCase(), heading.trim().normalize()];
      throw new InputError(`--column must be role=heading, but is ${quote(assignment)}`);
    }),
  );
}

/** The role of each heading, where it has one that fits at least that well. */
export function matchHeadings<Key extends string>(
  headings: readonly string[],
  layout: Layout<Key>,
  assignments: Assignments,
  leastFit: number,
): (Match<Key> | undefined)[] {
  const keys = Object.keys(layout.headings) as Key[];
  const matches = headings.map((): Match<Key> | undefined => undefined);
  const has = (key: Key): boolean =>
    matches.some((match: Match<Key> | undefined): boolean => match?.key === key);
  const isOpen = (key: Key): boolean => !has(key) && !assignments.has(key);
  const match = (fit: number, open: Key[], fits: (key: Key, i: number) => boolean): void => {
    if (fit < leastFit) return;
    for (const [i, heading] of headings.entries()) {
      const key =
        matches[i] || heading === '' ? undefined : open.find((k: Key): boolean => fits(k, i));
      if (key !== undefined) matches[i] = { key, fit };
    }
  };
  const plain = headings.map((heading: string): string =>
    wordsOf(heading.replace(BRACKETED_UNIT, '')),
  );
  const bare = headings.map((heading: string): string =>
    wordsOf(
      heading
        .replace(BRACKETED_UNIT, '')
        .replace(BARE_UNIT, '')
        .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2'),
    ),
  );
  const termsOf = (key: Key): string[] => [
    ...layout.headings[key],
    ...(TRANSLATIONS.get(key) ?? []),
  ];
  const wanted = (): Key[] =>
    keys
      .filter(isOpen)
      .filter(
        (key: Key): boolean => !layout.suffices(has) || layout.extras?.includes(key) === true,
      );

  match(
    Fit.stated,
    keys,
    (key: Key, i: number): boolean =>
      assignments.get(key)?.toLowerCase() === headings[i].toLowerCase(),
  );
  match(Fit.plain, keys.filter(isOpen), (key: Key, i: number): boolean =>
    layout.headings[key].includes(plain[i]),
  );
  if (leastFit > Fit.variant) return matches;
  match(Fit.variant, keys.filter(isOpen), (key: Key, i: number): boolean =>
    termsOf(key).includes(bare[i]),
  );
  match(Fit.guessed, wanted(), (key: Key, i: number): boolean =>
    termsOf(key).some(
      (term: string): boolean =>
        term.length >= MIN_TELLING_LENGTH && ` ${bare[i]} `.includes(` ${term} `),
    ),
  );
  return matches;
}

/** In lower case, without accents or punctuation. */
export function wordsOf(text: string): string {
  const letters = text.toLowerCase().normalize('NFD').replace(/\p{M}/gu, '');
  return letters.match(/[\p{L}\d]+/gu)?.join(' ') ?? '';
}
