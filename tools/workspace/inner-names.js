/** Short names for the members that a package keeps to itself. */
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { minifySync } from 'rolldown/utils';
import ts from 'typescript';

const PACKAGES = fileURLToPath(new URL('../../packages', import.meta.url));
const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const WORD = /[\w$]+/g;
/** Those that use no library, and send nothing by name. Each has a letter, since their classes extend one another's. */
const MARKS = new Map(
  Object.entries({
    concert: 'c',
    solver: 's',
    ls: 'l',
    lp: 'p',
    'constraints-graph': 'g',
    'constraints-scheduling': 't',
    'constraints-geometry': 'b',
  }),
);

/**
 * @param {string} folder
 * @param {RegExp} names
 */
function textsIn(folder, names) {
  const files = existsSync(folder)
    ? readdirSync(folder, { recursive: true, encoding: 'utf8' })
    : [];
  return files
    .filter((file) => names.test(file))
    .sort()
    .map((file) => readFileSync(join(folder, file), 'utf8'));
}

/** @param {string[]} texts */
const wordsOf = (texts) => new Set(texts.join(' ').match(WORD));

/** @type {{ sources: Map<string, string[]>, known: Set<string> } | undefined} */
let survey;

/** The sources of all packages, and the words of their API reports, of the language and of the container. */
function surveyAll() {
  const names = readdirSync(PACKAGES);
  const sources = new Map(
    names.map((name) => [name, textsIn(join(PACKAGES, name, 'src'), /\.ts$/)]),
  );
  const known = wordsOf([
    ...names.flatMap((name) => textsIn(join(PACKAGES, name, 'api'), /\.md$/)),
    ...textsIn(dirname(ts.getDefaultLibFilePath({})), /^lib\.(es|dom\.d).*ts$/).map((text) =>
      text.replace(/\/\*[^]*?\*\//g, ''),
    ),
    ...textsIn(join(PACKAGES, '../node_modules/tsyringe/dist/typings'), /\.ts$/),
  ]);
  return { sources, known };
}

/**
 * A member of a class is inner if no API report or built-in has its name, and no string or export. Whatever
 * another package can reach is in a report.
 * @param {string} name the package's folder
 * @returns {Record<string, string>}
 */
export function innerNamesOf(name) {
  if (!MARKS.has(name)) return {};
  const { sources, known } = (survey ??= surveyAll());
  const [members, taken] = [new Set(), new Set()];
  /** @param {ts.Node} node */
  const visit = (node) => {
    if (ts.isStringLiteralLike(node) && !/\s/.test(node.text)) taken.add(node.text);
    if (ts.isExportSpecifier(node)) taken.add(node.name.text);
    if (ts.isClassElement(node) && node.name && ts.isIdentifier(node.name))
      members.add(node.name.text);
    node.forEachChild(visit);
  };
  for (const text of sources.get(name) ?? []) {
    visit(ts.createSourceFile('source.ts', text, ts.ScriptTarget.Latest));
    for (const [, exported] of text.matchAll(/^export (?:const|function\*?|class) (\w+)/gm))
      taken.add(exported);
  }
  const inner = [...members].filter((member) => !taken.has(member) && !known.has(member));
  const shortOf = (/** @type {number} */ i) =>
    `${LETTERS[Math.floor(i / LETTERS.length)]}${LETTERS[i % LETTERS.length]}`;
  return Object.fromEntries(inner.map((member, i) => [member, `${MARKS.get(name)}$${shortOf(i)}`]));
}

/**
 * @param {string} compiled a module in JavaScript
 * @param {Record<string, string>} names
 */
export function shortenInnerNames(compiled, names) {
  const used = [...wordsOf([compiled])].filter((word) => Object.hasOwn(names, word));
  if (used.length === 0) return compiled;
  const mangleProps = {
    include: new RegExp(`^(${used.join('|')})$`),
    cache: Object.fromEntries(used.map((word) => [word, names[word]])),
  };
  return minifySync('module.js', compiled, {
    module: true,
    compress: false,
    mangle: false,
    codegen: { removeWhitespace: false },
    mangleProps,
  }).code;
}
