/** Short names for the members that a package keeps to itself. */
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { minifySync } from 'rolldown/utils';
import ts from 'typescript';

const PACKAGES = fileURLToPath(new URL('../../packages', import.meta.url));
const LIBRARIES = dirname(ts.getDefaultLibFilePath({}));
const WORD = /[\w$]+/g;
/** All of the host that these packages touch. */
const HOST =
  /^(Performance|Abort\w+|EventTarget|Message(Channel|Port\w*|EventTarget)|URL|Console)$/;
/** Those that use no library, and send nothing by name. The core's classes are extended by the others, and so have marks of their own. */
const CORE = new Map([
  ['concert', 'C'],
  ['solver', 'S'],
]);
const PLUGINS = /^(ls|lp|constraints-\w+)$/;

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

/** @type {string[] | undefined} */
let builtIn;

/**
 * A member is inner if no built-in has its name, no string or export, and nothing in the API reports of the package and
 * of those that it imports. Whatever another package can reach is in a report.
 * @param {string} name the package's folder
 * @returns {Record<string, string>}
 */
export function innerNamesOf(name) {
  if (!CORE.has(name) && !PLUGINS.test(name)) return {};
  builtIn ??= [
    ...namesIn(textsIn(LIBRARIES, /^lib\.es(5|201|202[0-3])(?!.*intl).*ts$/), isMember),
    ...namesIn(
      textsIn(LIBRARIES, /^lib\.webworker\.d\.ts$/),
      isMember,
      (node) => ts.isInterfaceDeclaration(node) && HOST.test(node.name.text),
    ),
  ];
  const reports = [...new Set([name, ...(name === 'concert' ? [] : CORE.keys())])].flatMap((each) =>
    textsIn(join(PACKAGES, each, 'api'), /\.md$/),
  );
  const sources = textsIn(join(PACKAGES, name, 'src'), /\.ts$/);
  const taken = new Set([
    ...builtIn,
    ...namesIn(
      reports.map((report) => report.split('```')[1].slice('ts'.length)),
      (node) => isMember(node) || isKey(node),
    ),
    ...namesIn(sources, isKey),
    ...sources.flatMap((text) =>
      Array.from(
        text.matchAll(/^export (?:const|function\*?|class) (\w+)/gm),
        ([, exported]) => exported,
      ),
    ),
    // These speak to Node and to the container.
    ...textsIn(join(PACKAGES, name, 'src'), /^(node|registry)[\\/].*ts$/)
      .flatMap((text) => text.match(/\.\w+|\w+(?=\??:)/g) ?? [])
      .map((word) => word.replace('.', '')),
  ]);
  // Plain objects of the core are saved and sent, and their keys with them.
  const members = namesIn(
    sources,
    CORE.has(name)
      ? ts.isClassElement
      : (node) => ts.isClassElement(node) || ts.isTypeElement(node),
  );
  const inner = [...new Set(members)].filter(
    (member) => /^\w{4,}$/.test(member) && !taken.has(member),
  );
  return Object.fromEntries(
    inner.map((member, i) => [member, `${CORE.get(name) ?? '_'}${i.toString(36)}`]),
  );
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
