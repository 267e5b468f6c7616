import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Solution } from '@tutti-cp/concert';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { comparators, loadPool, poolFromJson, poolToJson, savePool } from '../src/node/index.js';
import { line, objectives, poolOf } from './models.js';

const { model, x } = line();
const at = (value) => new Solution(model, [value]);

describe('a pool', () => {
  test('ranks, sorts and iterates', () => {
    const pool = poolOf(model, [5, 2, 9, 2]);
    expect([pool.size, pool.best().objective, pool.worst().objective]).toEqual([4, 2, 9]);
    expect(pool.best(comparators.maximizing(x)).objective).toBe(9);
    expect(objectives(pool.sort())).toEqual([2, 2, 5, 9]);
    for (const member of pool) expect(pool.remove(member)).toBe(true);
    expect([pool.size, pool.best(), pool.worst(), pool.remove(at(1))]).toEqual([
      0,
      undefined,
      undefined,
      false,
    ]);
  });

  test('is unique over all variables, or over expressions', () => {
    expect(objectives(poolOf(model, [1, 1, 3], { unique: true }))).toEqual([1, 3]);
    const pool = poolOf(model, [1, 3, 4], { unique: [x.mod(2)] });
    expect(objectives(pool)).toEqual([1, 4]);
    expect(pool.add(at(7))).toBe(false);
    pool.remove(pool.at(0));
    expect(pool.add(at(7))).toBe(true);
  });

  test('tells its listeners of each change', () => {
    const events = [];
    const listener = {
      onAdd: (solution, pool) => events.push(`+${solution.objective}/${pool.size}`),
      onRemove: (solution, pool) => events.push(`-${solution.objective}/${pool.size}`),
    };
    const pool = poolOf(model, [1], { unique: true }).addListener(listener);
    pool.add(at(1));
    pool
      .setContents([at(2), at(3)])
      .removeListener(listener)
      .clear();
    expect(events).toEqual(['-1/0', '+2/1', '+3/2']);
  });

  test('refuses what is no solution of its model, and stays as it was', () => {
    const pool = poolOf(model, [1]);
    expect(() => pool.setContents([at(2), at(13)])).toThrow(/breaks "x != 13"/);
    expect(() => pool.add(new Solution(line().model, [1]))).toThrow(/its own model/);
    expect(objectives(pool)).toEqual([1]);
  });

  test('cannot be used after its end', () => {
    const pool = poolOf(model, [1]).setName('elite');
    pool.end();
    for (const use of [
      () => pool.size,
      () => pool.best(),
      () => pool.add(at(1)),
      () => [...pool],
      () => poolToJson(pool),
    ]) {
      expect(use).toThrow('"elite" was used after its end()');
    }
  });
});

describe('saving', () => {
  const folder = mkdtempSync(join(tmpdir(), 'tutti-pool-'));
  const path = join(folder, 'pool.json');
  afterAll(() => rmSync(folder, { recursive: true }));

  test('gives the pool back', () => {
    savePool(poolOf(model, [5, 2, 2]).setName('élite'), path);
    expect(objectives(loadPool(path, model))).toEqual([5, 2, 2]);
    writeFileSync(path, `\uFEFF${readFileSync(path, 'utf8')}`);
    const loaded = loadPool(path, model, { unique: true });
    expect([loaded.getName(), loaded.size]).toEqual(['élite', 2]);
  });

  test('leaves the old file whole if the disk fails halfway', () => {
    savePool(poolOf(model, [1]), path);
    const write = fs.writeFileSync;
    const failing = vi.spyOn(fs, 'writeFileSync').mockImplementation((file, text) => {
      write(file, (text as string).slice(0, 20));
      throw new Error('no space left');
    });
    expect(() => savePool(poolOf(model, [2]), path)).toThrow(`cannot save ${path}: no space left`);
    failing.mockRestore();
    expect(objectives(loadPool(path, model))).toEqual([1]);
    expect(readdirSync(folder)).toEqual(['pool.json']);
  });

  test('names the file that it cannot use', () => {
    mkdirSync(join(folder, 'taken'));
    expect(() => savePool(poolOf(model, []), join(folder, 'taken'))).toThrow(/cannot save .*taken/);
    expect(() => loadPool(join(folder, 'absent'), model)).toThrow(/cannot load .*absent/);
    writeFileSync(path, '{"format":');
    expect(() => loadPool(path, model)).toThrow(/cannot load .*pool.json/);
    writeFileSync(path, JSON.stringify(poolToJson(poolOf(model, []).setName('élite'))), 'latin1');
    expect(() => loadPool(path, model)).toThrow(/not valid .*utf-8/);
  });

  test.each([
    [{ format: 'tutti-model' }, /format must be "tutti-pool"/],
    [{ version: 2 }, /version 2.*update Tutti/],
    [{ version: '1' }, /version must be a whole number/],
    [{ name: 3 }, /name must be a string/],
    [{ solutions: null }, /solutions must be an array/],
    [{ solutions: [[1], ['2']] }, /solutions\[1\]\[0\] must be an integer, but is "2"/],
    [{ solutions: [[1, 2]] }, /solutions\[0\]: .*2 values for 1 variables/],
    [{ solutions: [[1], [13]] }, /solutions\[1\]: .*breaks/],
  ])('refuses %j', (damage, message) => {
    expect(() => poolFromJson({ ...poolToJson(poolOf(model, [1])), ...damage }, model)).toThrow(
      message,
    );
  });
});
