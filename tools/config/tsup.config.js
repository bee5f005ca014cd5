import { execSync } from 'node:child_process';
import process from 'node:process';

// tsc keeps the @deprecated marks on re-exports, which bundled declarations lose, and is much quicker.
const DECLARE = 'tsc --declaration --emitDeclarationOnly --noCheck --rootDir src --outDir dist';

export default ({ dts }) => ({
  format: ['esm'],
  target: 'node20',
  clean: true,
  async onSuccess() {
    if (dts !== false && !process.env.SKIP_TYPES) execSync(DECLARE, { stdio: 'inherit' });
  },
});
