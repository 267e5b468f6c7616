export * from '@tutti-cp/solver/orchestration';
