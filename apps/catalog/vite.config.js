import { defineConfig } from 'vite';
import { collectLicences, writeLicences } from './licences.js';

// `tapwright catalog` copies Yosys from its own installation, so these 34 MB are not shipped twice.
const YOSYS = '@yowasp/yosys';

export default defineConfig({
  base: './',
  logLevel: 'warn',
  build: { target: 'es2023', chunkSizeWarningLimit: 1000 },
  plugins: [collectLicences(), writeLicences()],
  worker: {
    plugins: () => [collectLicences()],
    format: 'es',
    rollupOptions: { external: [YOSYS], output: { paths: { [YOSYS]: '../yosys/bundle.js' } } },
  },
});
