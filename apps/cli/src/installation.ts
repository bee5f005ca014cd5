import { fileURLToPath } from 'node:url';

/** The folder of this package. All of the code is built into `dist`, one level below it. */
export const PACKAGE_FOLDER = fileURLToPath(new URL('..', import.meta.url));
