#!/usr/bin/env node
import '#fzn-tutti';
