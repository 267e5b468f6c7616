import { Model } from '@tutti-cp/concert';
import { expect, onTestFinished, test } from 'vitest';

test("loading the solver leaves the host's metadata functions alone", async () => {
  const own = () => 'the host';
  Reflect.getMetadata = own;
  onTestFinished(() => void delete Reflect.getMetadata);
  const { Solver } = await import('@tutti-cp/solver');
  new Solver(new Model()).solve();
  expect(Reflect.getMetadata).toBe(own);
  expect(Reflect.defineMetadata).toBeUndefined();
});
