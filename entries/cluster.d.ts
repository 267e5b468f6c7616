export * from '@tutti-cp/cluster';
