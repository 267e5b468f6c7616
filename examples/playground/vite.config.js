import { defineConfig } from 'vite';

// The worker loads each format when it is needed. Relative paths let the site live in any folder.
export default defineConfig({ base: './', worker: { format: 'es' } });
