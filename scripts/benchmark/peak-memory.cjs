// Preloaded, it hands the process's peak resident memory, in KiB, to file descriptor 3.
process.on('exit', () => require('node:fs').writeSync(3, String(process.resourceUsage().maxRSS)));
