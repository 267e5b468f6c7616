export * from '@tutti-cp/solver/testing';
