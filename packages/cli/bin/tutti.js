#!/usr/bin/env node
import { launch } from '#launch';

await launch('tutti', () => import('#tutti'));
