declare module 'tsyringe/dist/cjs/dependency-container.js' {
  export const instance: import('tsyringe').DependencyContainer;
}
