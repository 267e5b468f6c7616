#!/usr/bin/env node
import { launch } from '#launch';

await launch('fzn-tutti', () => import('#fzn-tutti'));
