import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { runSuite } from '@tutti-cp/tools/benchmark';

const ONE_VARIABLE = 'var 1..3: x :: output_var;\nsolve satisfy;\n';

function bin(name: string): string {
  return fileURLToPath(new URL(`../bin/${name}.js`, import.meta.url));
}

function node(input: string, ...args: string[]): () => unknown {
  return (): unknown => execFileSync(process.execPath, args, { input });
}

await runSuite('cli, whole processes', {
  'empty Node': node('', '--eval', ''),
  'fzn-tutti, one variable': node(ONE_VARIABLE, bin('fzn-tutti'), '-'),
  'tutti solve, one variable': node(ONE_VARIABLE, bin('tutti'), 'solve', '-'),
  'tutti --version': node('', bin('tutti'), '--version'),
});
