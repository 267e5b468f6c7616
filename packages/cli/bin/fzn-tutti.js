#!/usr/bin/env node
const { launch } = require('../dist/launch.cjs');

launch('fzn-tutti', () => import('../dist/fzn-tutti.js'));
