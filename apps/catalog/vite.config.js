import { defineConfig } from 'vite';

// `tapwright catalog` copies Yosys from its own installation, so these 34 MB are not shipped twice.
const YOSYS = '@yowasp/yosys';

export default defineConfig({
  base: './',
  logLevel: 'warn',
  build: { target: 'es2023', license: { fileName: 'licences.md' }, chunkSizeWarningLimit: 1000 },
  worker: {
    format: 'es',
    rollupOptions: { external: [YOSYS], output: { paths: { [YOSYS]: '../yosys/bundle.js' } } },
  },
});
