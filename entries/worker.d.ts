export * from '@tutti-cp/all/worker';
