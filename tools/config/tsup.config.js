import process from 'node:process';

export default { format: ['esm'], target: 'node20', dts: !process.env.SKIP_TYPES, clean: true };
