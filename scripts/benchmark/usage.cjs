// Preloaded, it hands the process's CPU time and peak memory to file descriptor 3.
process.on('exit', () => require('node:fs').writeSync(3, JSON.stringify(process.resourceUsage())));
