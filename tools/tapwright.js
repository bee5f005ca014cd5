#!/usr/bin/env node
// The root package's command: the checkout's own, or the one that an install from git bundled.
import { existsSync } from 'node:fs';
import { URL } from 'node:url';

const own = new URL('../apps/cli/bin/tapwright.js', import.meta.url);
await import(existsSync(own) ? own : '../bundle/node_modules/tapwright/bin/tapwright.js');
