#!/usr/bin/env node
import '@tutti-cp/cli/tutti';
