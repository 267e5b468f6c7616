export * from '@tutti-cp/parallel/transport';
