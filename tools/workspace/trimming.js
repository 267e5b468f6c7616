/** Makes the published code smaller in ways that an application's minifier cannot. */
import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { MARKED, innerNamesOf, privateNamesOf, shortenInnerNames } from './inner-names.js';

/**
 * @param {ts.Node} node
 * @param {ts.Node[]} found
 * @returns {ts.Node[]} all that lies under it, in the order of the text
 */
function descendants(node, found = []) {
  node.forEachChild((child) => {
    found.push(child);
    descendants(child, found);
  });
  return found;
}

/**
 * The classes at the top level.
 * @param {string} path
 * @param {string} text
 */
function classesIn(path, text) {
  return ts
    .createSourceFile(path, text, ts.ScriptTarget.Latest, true)
    .statements.filter(ts.isClassDeclaration);
}

/** @param {ts.ClassDeclaration} declaration */
function isDerived({ heritageClauses }) {
  return heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword) === true;
}

/** @param {ts.ClassDeclaration} declaration in TypeScript */
function privateMembers(declaration) {
  const { members } = declaration;
  const names = [...members, ...(members.find(ts.isConstructorDeclaration)?.parameters ?? [])]
    .filter((member) => {
      const flags = ts.getCombinedModifierFlags(member);
      return flags & ts.ModifierFlags.Private && !(flags & ts.ModifierFlags.Static);
    })
    .map((member) => member.name?.getText());
  return [...new Set(names)];
}

/**
 * The places in a class that name a property, and whether its object is known to be of the class.
 * @param {ts.ClassDeclaration} declaration in JavaScript
 */
function mentions(declaration) {
  return descendants(declaration).flatMap((node) => {
    if (ts.isMethodDeclaration(node) || ts.isAccessor(node)) {
      return { name: node.name, isOwn: node.parent === declaration, isShorthand: false };
    }
    if (ts.isPropertyAccessExpression(node)) {
      return { name: node.name, isOwn: isThisOf(declaration, node.expression), isShorthand: false };
    }
    if (!ts.isBindingElement(node) || !ts.isObjectBindingPattern(node.parent)) return [];
    const holder = node.parent.parent;
    return {
      name: node.propertyName ?? node.name,
      isOwn: ts.isVariableDeclaration(holder) && isThisOf(declaration, holder.initializer),
      isShorthand: node.propertyName === undefined,
    };
  });
}

/**
 * @param {ts.ClassDeclaration} declaration
 * @param {ts.Node | undefined} node
 */
function isThisOf(declaration, node) {
  if (node?.kind !== ts.SyntaxKind.ThisKeyword) return false;
  const member = ts.findAncestor(node, (up) => ts.isFunctionLike(up) && !ts.isArrowFunction(up));
  return member?.parent === declaration;
}

/**
 * Gives the private members of each class short names. Members written with `#` would let a minifier
 * do that, but such a field starts as `undefined`, which costs V8 its integer representation.
 * @param {string} compiled a module in JavaScript
 * @param {string} source the TypeScript that it was compiled from
 * @param {(className: string, isDerived: boolean) => string[]} namesFor
 */
export function shortenPrivateMembers(
  compiled,
  source,
  namesFor = (_, isSubclass) => (isSubclass ? [] : MARKED),
) {
  const membersOf = new Map(
    classesIn('source.ts', source).map((each) => [each.name?.text, privateMembers(each)]),
  );
  const edits = classesIn('compiled.js', compiled).flatMap((declaration) => {
    const all = mentions(declaration);
    const strings = descendants(declaration)
      .filter(ts.isStringLiteralLike)
      .map(({ text }) => text);
    const names = namesFor(declaration.name?.text ?? '', isDerived(declaration));
    // Without types, only `this` is known to be of the class. A name met elsewhere is left alone.
    return (membersOf.get(declaration.name?.text) ?? [])
      .filter((member) => !strings.includes(member ?? ''))
      .map((member) => all.filter(({ name }) => name.getText() === member))
      .filter((uses) => uses.every(({ isOwn }) => isOwn))
      .slice(0, names.length)
      .flatMap((uses, i) => uses.map((use) => ({ ...use, short: names[i] })));
  });
  let text = compiled;
  for (const { name, short, isShorthand } of edits.sort((a, b) => b.name.end - a.name.end)) {
    const replacement = isShorthand ? `${short}: ${name.getText()}` : short;
    text = text.slice(0, name.getStart()) + replacement + text.slice(name.end);
  }
  return text;
}

/**
 * Leaves out the methods of a module's classes that neither it nor its one user names.
 * @param {string} library
 * @param {string} user
 */
export function dropUnusedMethods(library, user) {
  const unused = classesIn('library.js', library)
    .filter((declaration) => !isDerived(declaration))
    .flatMap((declaration) => declaration.members.filter(ts.isMethodDeclaration))
    .findLast(({ name }) => !new RegExp(`\\.${name.getText()}\\b`).test(library + user));
  if (unused === undefined) return library;
  return dropUnusedMethods(library.slice(0, unused.pos) + library.slice(unused.end), user);
}

const REGISTRY = new URL('../../packages/solver/src/registry/registry.ts', import.meta.url);

/** @type {Map<string, [Record<string, string>, (className: string, isDerived: boolean) => string[]]>} */
const innerNames = new Map();

/**
 * `TUTTI_FULL_NAMES=1` keeps the names, for profiles.
 * @type {import('rolldown').Plugin}
 */
export const trimming = {
  name: 'trimming',
  transform(code, path) {
    if (/tsyringe.*dependency-container\.js$/.test(path)) {
      return dropUnusedMethods(code, readFileSync(REGISTRY, 'utf8'));
    }
    const own = /^(.*[\\/]packages[\\/]([^\\/]+)[\\/])build([\\/].*)\.js$/.exec(path);
    if (own === null || process.env.TUTTI_FULL_NAMES) return null;
    const [, folder, name, module] = own;
    const [names, namesFor] = innerNames.get(name) ?? [innerNamesOf(name), privateNamesOf(name)];
    innerNames.set(name, [names, namesFor]);
    const source = /\bclass /.test(code) && readFileSync(`${folder}src${module}.ts`, 'utf8');
    return shortenInnerNames(source ? shortenPrivateMembers(code, source, namesFor) : code, names);
  },
};
