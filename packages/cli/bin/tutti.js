#!/usr/bin/env node
import '#tutti';
