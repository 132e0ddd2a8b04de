#!/usr/bin/env node
import { runCli } from './cli';

// A reader such as `head` may close the pipe early, which is no fault.
process.stdout.on('error', () => undefined);

void runCli(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
