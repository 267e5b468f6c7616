export * from '@tutti-cp/all';
