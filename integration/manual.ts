/** Reads the code blocks of the manual. */
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './packed.js';

export const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`),
  ...readdirSync(join(ROOT, 'packages')).map((name) => `packages/${name}/README.md`),
].filter((path) => path.endsWith('.md'));

export const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

export function blocksOf(page) {
  return [...textOf(page).matchAll(/^```(\w*)\n([^]*?)^```/gm)].map(([, language, code]) => ({
    language,
    code,
  }));
}

/**
 * The files that the scripts on a page make up. A block that begins with a file's name in a comment is
 * that module, one that begins with `import` is a new program, and any other continues the last.
 */
export function scriptsOf(page) {
  const [modules, programs] = [[], []];
  for (const { language, code } of blocksOf(page)) {
    if (language !== 'ts' && language !== 'js') continue;
    const name = /^\/\/ ([\w-]+\.js)\b/.exec(code)?.[1];
    if (name !== undefined) modules.push({ name, code });
    else if (!code.startsWith('import ')) programs.at(-1).code += code;
    else programs.push({ name: `program-${programs.length + 1}.${language}`, code });
  }
  return { modules, programs };
}

/** The lines of the shell blocks, without comments. `input` is the data block that follows, if one does. */
export function commandsOf(page) {
  return blocksOf(page).flatMap(({ language, code }, i, blocks) => {
    if (language !== 'sh') return [];
    const input = ['csv', 'text'].includes(blocks[i + 1]?.language)
      ? blocks[i + 1].code
      : undefined;
    const lines = code.trim().split('\n');
    return lines.map((line) => ({ words: line.replace(/ +#.*/, '').split(' '), input }));
  });
}
