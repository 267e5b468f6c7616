export * from '@tutti-cp/flatzinc';
