/** The published code gets its short names without the help of types. With their help, this checks that none is reached by its long name. */
import ts from 'typescript';
import { expect, test } from 'vitest';
import { innerNamesOf } from '../tools/workspace/inner-names.js';
import { ROOT } from './packed.js';

/** The keys of moves become their names, which only tests read. */
const NAMED_FOR_TESTS = /ls\/src\/moves/;

const packageOf = (node) => /packages\/([^/]+)\/src/.exec(node.getSourceFile().fileName)?.[1];

test('a member has one name wherever it is declared or used', () => {
  const paths = {
    '#*': ['packages/parallel/src/node/*.ts'],
    '@tutti-cp/solver': ['packages/solver/src/node/index.ts'],
    '@tutti-cp/concert/*': ['packages/concert/src/*/index.ts'],
    '@tutti-cp/solver/*': ['packages/solver/src/*/index.ts'],
    '@tutti-cp/parallel/*': ['packages/parallel/src/*/index.ts'],
    '@tutti-cp/*': ['packages/*/src/index.ts'],
  };
  const files = ts.sys.readDirectory(`${ROOT}packages`, ['.ts'], [], ['*/src/**/*']);
  const program = ts.createProgram(files, {
    strict: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    pathsBasePath: ROOT,
    paths,
  });
  const checker = program.getTypeChecker();
  const tables = new Map();
  const shortName = (node, name) => {
    const folder = packageOf(node);
    if (folder === undefined) return name;
    if (!tables.has(folder)) tables.set(folder, new Map(Object.entries(innerNamesOf(folder))));
    return tables.get(folder).get(name) ?? name;
  };
  const faults = new Set();
  const compare = (use, name, symbol) => {
    for (const declaration of symbol?.declarations ?? [])
      if (shortName(declaration, symbol.name) !== name)
        faults.add(
          `${symbol.name}, at ${use.getText().slice(0, 60)} in ${use.getSourceFile().fileName}`,
        );
  };
  const partsOf = (type) => (type?.isUnion() ? type.types : type ? [type] : []);
  /** A value that is taken as another type must have that type's members under the same names. */
  const compareTypes = (node, given, wanted) => {
    for (const from of partsOf(given))
      for (const to of from === wanted ? [] : partsOf(wanted))
        for (const member of from === to ? [] : to.getProperties())
          for (const declaration of from.getProperty(member.name)?.declarations ?? [])
            if (!(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private))
              compare(node, shortName(declaration, member.name), member);
  };
  const isReadByKeys = (node) =>
    (ts.isObjectLiteralExpression(node) && checker.getContextualType(node)?.getStringIndexType()) ||
    (ts.isCallExpression(node.parent ?? node) &&
      node.parent.arguments[0] === node &&
      /^(Object\.(keys|entries|hasOwn)|JSON\.stringify)$/.test(node.parent.expression.getText()));
  let uses = 0;
  const visit = (node) => {
    if (ts.isPropertyAccessExpression(node)) {
      uses++;
      compare(node, shortName(node, node.name.text), checker.getSymbolAtLocation(node.name));
    } else if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)) {
      const name = (node.propertyName ?? node.name).getText();
      compare(
        node,
        shortName(node, name),
        checker.getTypeAtLocation(node.parent).getProperty(name),
      );
    } else if (ts.isElementAccessExpression(node)) {
      for (const { value } of partsOf(checker.getTypeAtLocation(node.argumentExpression)))
        if (typeof value === 'string')
          compare(node, value, checker.getTypeAtLocation(node.expression).getProperty(value));
    } else if (isReadByKeys(node) && !NAMED_FOR_TESTS.test(node.getSourceFile().fileName)) {
      for (const member of checker.getTypeAtLocation(node).getProperties())
        compare(node, member.name, member);
    } else if (ts.isClassLike(node)) {
      for (const base of node.heritageClauses?.flatMap(({ types }) => types) ?? [])
        compareTypes(node, checker.getTypeAtLocation(node), checker.getTypeAtLocation(base));
    }
    if (ts.isExpression(node))
      compareTypes(node, checker.getTypeAtLocation(node), checker.getContextualType(node));
    node.forEachChild(visit);
  };
  for (const file of files) visit(program.getSourceFile(file));
  expect(uses).toBeGreaterThan(10_000);
  expect([...faults]).toEqual([]);
});
