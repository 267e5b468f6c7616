#!/usr/bin/env node
const { launch } = require('../dist/launch.cjs');

launch('tutti', () => import('../dist/tutti.js'));
