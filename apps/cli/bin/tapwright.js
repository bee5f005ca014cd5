#!/usr/bin/env node
// Package managers link a command only if its file exists at install time, before the build.
import '../dist/main.js';
