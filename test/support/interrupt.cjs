// Preloaded into the CLI. INTERRUPT is "<step> <what>": just before its nth call that changes a
// file, the process gets that signal, or the call fails with that error code.
const fs = require('node:fs');

const [step, what] = process.env.INTERRUPT.split(' ');
const names = process.env.INTERRUPT_CALLS?.split(' ') ?? [
  'writeFileSync',
  'writeSync',
  'ftruncateSync',
  'renameSync',
  'rmSync',
];
let count = 0;

for (const name of names) {
  const original = fs[name];
  fs[name] = (...args) => {
    const isOutput = args[0] === 1 || args[0] === 2;
    if (!isOutput && ++count === Number(step)) {
      if (!what.startsWith('SIG')) throw Object.assign(new Error(what), { code: what });
      process.kill(process.pid, what);
    }
    return original(...args);
  };
}
