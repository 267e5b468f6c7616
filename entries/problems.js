export * from '@tutti-cp/problems';
