/**
 * Usage: index.ts [DATA] [--fzn FOLDER] [--only queens,files,nodes] [--queens 14] [--workers 2]
 *                 [--rounds 5] [--seeds 3] [--time-limit 60] [--megabytes 100]
 *
 * `DATA/jobshop` has job shops, and `FOLDER` has FlatZinc that was compiled for Tutti.
 */
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { compareOnFiles } from './files.js';
import { measureOpenNodes } from './open-nodes.js';
import { compareOnQueens } from './queens.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    fzn: { type: 'string' },
    only: { type: 'string', default: 'queens,files,nodes' },
    queens: { type: 'string', default: '14' },
    workers: { type: 'string', default: '2' },
    rounds: { type: 'string', default: '5' },
    seeds: { type: 'string', default: '3' },
    'time-limit': { type: 'string', default: '60' },
    megabytes: { type: 'string', default: '100' },
  },
});
const workers = Number(values.workers);
const wanted = values.only.split(',');
const folders = [
  ...positionals.map((data: string): string => join(data, 'jobshop')),
  ...(values.fzn === undefined ? [] : [values.fzn]),
];

if (wanted.includes('queens')) {
  await compareOnQueens(Number(values.queens), workers, Number(values.rounds));
}
if (wanted.includes('files') && folders.length > 0) {
  const limitSeconds = Number(values['time-limit']);
  compareOnFiles(folders, { workers, seeds: Number(values.seeds), limitSeconds });
}
if (wanted.includes('nodes')) await measureOpenNodes(1e6 * Number(values.megabytes), workers);
