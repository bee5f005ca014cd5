export default { format: ['esm'], target: 'node20', dts: true, clean: true };
