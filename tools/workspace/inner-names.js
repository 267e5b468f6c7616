/** Short names for the members that a package keeps to itself. */
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { minifySync } from 'rolldown/utils';
import ts from 'typescript';

const PACKAGES = fileURLToPath(new URL('../../packages', import.meta.url));
const LIBRARIES = dirname(ts.getDefaultLibFilePath({}));
const QUEUE = dirname(createRequire(import.meta.url).resolve('tinyqueue'));
const WORD = /[\w$]+/g;
/** All of the host that these packages touch. */
const HOST =
  /^(Performance|Abort\w+|EventTarget|Message(Channel|Port\w*|EventTarget)|URL|Console|Text(En|De)coder)$/;
/** Those that use no library but a queue, and send nothing by name. The core's classes are extended by the others, and so have marks of their own. */
const CORE = new Map([
  ['concert', 'CD'],
  ['solver', 'STEFGHIJKLMN'],
]);
const PLUGIN_MARKS = 'ABOPRUVWXYZQ';
const PLUGINS = /^(ls|lp|constraints-\w+)$/;
/** Those whose plain objects are saved or sent, and their keys with them. */
const CLASSES_ONLY = /^(concert|parallel|pool|flatzinc)$/;
/** In about the order in which minifiers give them to variables, so that gzip has fewer letters to tell apart. */
const BARE = [...'etnrioaslucdfpmhgbvkjqwxyz'];
const SHARED = [...BARE.join('').toUpperCase()];
const OF_LEAVES = BARE.map((letter) => `_${letter}`);
export const MARKED = [...BARE, ...SHARED].map((letter) => `$${letter}`);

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

/**
 * @param {string[]} texts in TypeScript
 * @param {(node: ts.Node) => boolean} isWanted
 * @param {(node: ts.Node) => boolean} isEntered
 * @returns {string[]} the names of the nodes that are wanted, or their texts, as often as they come
 */
function namesIn(texts, isWanted, isEntered = () => true) {
  /** @type {string[]} */
  const names = [];
  /** @param {ts.Node & { name?: { text?: string }, text?: string }} node */
  const visit = (node) => {
    if (isWanted(node)) names.push(node.name?.text ?? node.text ?? '');
    if (isEntered(node)) node.forEachChild(visit);
  };
  for (const text of texts)
    ts.createSourceFile('source.ts', text, ts.ScriptTarget.Latest).forEachChild(visit);
  return names;
}

/** @param {ts.Node} node */
const isMember = (node) =>
  ts.isClassElement(node) || ts.isTypeElement(node) || ts.isEnumMember(node);
/** What may be the key of an object at run time, or of a module's namespace. @param {ts.Node} node */
const isKey = (node) => ts.isStringLiteralLike(node) || ts.isExportSpecifier(node);

/**
 * @param {string} className
 * @param {string} reports
 */
function isExtensible(className, reports) {
  return new RegExp(`(export (abstract )?class|extends|\\w_\\d as) ${className}(_\\d)?\\b`).test(
    reports,
  );
}

/**
 * The names for the private members of each class. They are bare letters where no one else can extend it.
 * Of a hierarchy, only the base and the leaves get any, and not the same.
 * @param {string} name the package's folder
 * @returns {(className: string, isDerived: boolean) => string[]}
 */
export function privateNamesOf(name) {
  const reports = textsIn(join(PACKAGES, name, 'api'), /\.md$/).join('');
  const sources = textsIn(join(PACKAGES, name, 'src'), /\.ts$/);
  const taken = new Set(namesIn(sources, ts.isClassElement));
  const bare = BARE.filter((letter) => !taken.has(letter));
  const parents = new Set(sources.join('').match(/(?<=extends )\w+/g));
  return (className, isDerived) => {
    const isOpen = isExtensible(className, reports);
    if (isDerived) return isOpen || parents.has(className) ? [] : OF_LEAVES;
    return isOpen ? MARKED : [...bare, ...MARKED];
  };
}

/** @type {string[] | undefined} */
let builtIn;

/**
 * `integration/short-names.test.ts` checks with types what this does without.
 * A member is inner if no built-in has its name, no string or export, and nothing in the API reports of the package and
 * of those that it imports. Whatever another package can reach is in a report.
 * @param {string} name the package's folder
 * @returns {Record<string, string>}
 */
export function innerNamesOf(name) {
  if (!CORE.has(name) && !PLUGINS.test(name) && !CLASSES_ONLY.test(name)) return {};
  builtIn ??= [
    ...namesIn(textsIn(QUEUE, /^index\.d\.ts$/), isMember),
    ...namesIn(textsIn(LIBRARIES, /^lib\.es(5|201|202[0-3])(?!.*intl).*ts$/), isMember),
    ...namesIn(
      textsIn(LIBRARIES, /^lib\.webworker\.d\.ts$/),
      isMember,
      (node) => ts.isInterfaceDeclaration(node) && HOST.test(node.name.text),
    ),
  ];
  const sources = textsIn(join(PACKAGES, name, 'src'), /\.ts$/);
  const imported = new Set(sources.join('').match(/(?<=@tutti-cp\/(concert|solver)\/)\w+/g));
  const ofCore = new RegExp(`^(${[...CORE.keys(), ...imported].join('|')})\\.api\\.md$`);
  const reports = [
    ...textsIn(join(PACKAGES, name, 'api'), /\.md$/),
    ...(name === 'concert' ? [] : [...CORE.keys()]).flatMap((each) =>
      textsIn(join(PACKAGES, each, 'api'), ofCore),
    ),
  ];
  const taken = new Set([
    ...builtIn,
    ...namesIn(
      reports.map((report) => report.split('```')[1].slice('ts'.length)),
      (node) => isMember(node) || isKey(node),
    ),
    ...namesIn(sources, isKey),
    // An export is a member only of a namespace.
    ...(sources.some((text) => /import \* as|import\('\./.test(text)) ? sources : []).flatMap(
      (text) =>
        Array.from(
          text.matchAll(/^export (?:const|function\*?|class) (\w+)/gm),
          ([, exported]) => exported,
        ),
    ),
    // These speak to the host and to the container.
    ...[
      ...textsIn(join(PACKAGES, name, 'src'), /^(node|registry)[\\/].*ts$/),
      ...sources.filter((text) => /globalThis|import\.meta/.test(text)),
    ]
      .flatMap((text) => text.match(/\.\w+|\w+(?=\??:)/g) ?? [])
      .map((word) => word.replace('.', '')),
  ]);
  const members = namesIn(
    sources,
    CLASSES_ONLY.test(name)
      ? ts.isClassElement
      : (node) => ts.isClassElement(node) || ts.isTypeElement(node),
  );
  // The most used come first, and get the shortest names.
  const uses = new Map();
  for (const word of sources.join('').match(WORD) ?? []) uses.set(word, (uses.get(word) ?? 0) + 1);
  const inner = [...new Set(members)]
    .sort((a, b) => uses.get(b) - uses.get(a))
    .filter((member) => /^[^\W_]{3,}$/.test(member) && !taken.has(member));
  const shared = sharedNames(inner, sources, reports.join(''));
  const free = [...(CORE.get(name) ?? PLUGIN_MARKS)]
    .flatMap((mark) => [...BARE, ...SHARED].map((letter) => mark + letter))
    .filter((each) => !taken.has(each));
  return Object.fromEntries(
    inner.map((member) => [member, shared.get(member) ?? free.shift() ?? member]),
  );
}

/**
 * Members that never meet in one object can have one name, which compresses better. That is known of those that
 * only classes have, unless the class extends one from elsewhere, or can be extended there.
 * @param {string[]} inner
 * @param {string[]} sources
 * @param {string} reports
 * @returns {Map<string, string>}
 */
function sharedNames(inner, sources, reports) {
  /** @type {ts.ClassLikeDeclaration[]} */
  const classes = [];
  const elsewhere = new Set(
    namesIn(sources, (node) => {
      if (ts.isClassLike(node)) classes.push(node);
      return (
        ts.isTypeElement(node) ||
        ts.isPropertyAssignment(node) ||
        ts.isShorthandPropertyAssignment(node)
      );
    }),
  );
  /** @param {ts.Node & { name?: ts.Node }} node */
  const nameOf = ({ name = undefined, ...node }) =>
    String(Reflect.get(name ?? node, 'escapedText') ?? '');
  /** The members of a class with those that it inherits, and whether that is all. @type {(of: ts.ClassLikeDeclaration) => [string[], boolean]} */
  const membersOf = (declaration) => {
    const own = declaration.members.map(nameOf);
    const isOpen = isExtensible(nameOf(declaration), reports);
    const base = declaration.heritageClauses?.find(
      ({ token }) => token === ts.SyntaxKind.ExtendsKeyword,
    );
    if (base === undefined) return [own, !isOpen];
    const parents = classes.filter(
      (each) => each.name && nameOf(each) === nameOf(base.types[0].expression),
    );
    const [inherited, isAll] =
      parents.length === 1 && parents[0] !== declaration ? membersOf(parents[0]) : [[], false];
    return [[...own, ...inherited], isAll && !isOpen];
  };
  const groups = classes.map(membersOf);
  /** @type {Map<string, string>} */
  const shared = new Map();
  for (const member of inner.filter((each) => !elsewhere.has(each))) {
    const holders = groups.filter(([members]) => members.includes(member));
    const used = new Set(
      holders.flatMap(([members]) => members.map((each) => shared.get(each) ?? each)),
    );
    const free = SHARED.find((letter) => !used.has(letter) && !elsewhere.has(letter));
    if (free !== undefined && holders.every(([, isAll]) => isAll)) shared.set(member, free);
  }
  return shared;
}

/**
 * @param {string} compiled a module in JavaScript
 * @param {Record<string, string>} names
 */
export function shortenInnerNames(compiled, names) {
  const used = [...new Set(compiled.match(WORD))].filter((word) => Object.hasOwn(names, word));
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
