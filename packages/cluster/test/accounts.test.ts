import { cluster } from '@tutti-cp/cluster';
import { Model } from '@tutti-cp/concert';
import { expect, test } from 'vitest';
import { Accounts } from '../src/coordinator/accounts.js';
import { addressOf } from '../src/redis/connection.js';

test('an address has no secret in it, and a bad URL is not repeated', () => {
  expect(addressOf('rediss://me:secret@cache:6380/2?password=secret')).toBe('rediss://cache:6380');
  for (const url of ['secret', 'http://:secret@cache', 'redis://me:1/secret@cache', 'redis://']) {
    expect(() => cluster(url)).toThrow(/^a Redis URL has the form (?!.*secret)/);
  }
  expect(() => cluster('redis://cache', { id: 'a b' })).toThrow(/the id/);
  expect(() => cluster('redis://cache', { lockSeconds: 0 })).toThrow(/lockSeconds/);
});

test('a proof needs every job, and the solution that each pruned by', async () => {
  const model = new Model();
  model.maximize(model.intVar(0, 9));
  const accounts = new Accounts({ model, improve: () => true, account() {}, trace() {} });
  const outcome = {
    explorer: 'a',
    batches: [],
    children: [],
    isComplete: true,
    seconds: 0,
    statistics: {},
  };
  const task = (value) => [{ path: [value], rank: 1 }];
  const [first, second] = await accounts.settle('0', { ...outcome, children: [task(1), task(2)] });
  await accounts.settle(first, outcome);
  expect(accounts.verdict).toBeUndefined();
  const pruned = { ...outcome, restsOn: [5] };
  const supported = [4, 5].map((value) => {
    accounts.improve({ explorer: 'b', incumbent: { objectives: [value] } });
    return accounts.supports(pruned);
  });
  expect(supported).toEqual([false, true]);
  await accounts.settle(second, pruned);
  expect(accounts.verdict).toBe('exhausted');
});
