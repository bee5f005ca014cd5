#!/usr/bin/env node
// FuseSoC calls a generator with one argument, so the command is put in front of it here.
import process from 'node:process';

process.argv.splice(2, 0, 'fusesoc');
await import('../dist/main.js');
