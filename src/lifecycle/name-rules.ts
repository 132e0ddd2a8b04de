import type { JsonPath } from '../jsonc/value';
import type { ReportError } from './shape';

const MAX_NAME_LENGTH = 200;

function whyUnusable(name: string): string | undefined {
  if (name.trim() === '') return 'is empty';
  if (name.length > MAX_NAME_LENGTH) return `is longer than ${MAX_NAME_LENGTH} characters`;
  if (/[*|{}()[]/.test(name)) return 'holds one of `*|{}()[`, so Nx would read it as a pattern';
  if (name.startsWith('^')) return 'starts with `^`, which to Nx means "in the dependencies"';
  if (name.startsWith('//')) return 'starts with `//`, which to Nx is a comment';
  if (name === '__lifecycle') return 'is the one under which the wiring keeps its record';
  return name === '...' ? 'is what Nx uses for inherited entries' : undefined;
}

/** Reports a name to which Nx would give a meaning of its own, and tells whether it is usable. */
export function checkName(what: string, name: string, at: JsonPath, report: ReportError): boolean {
  const reason = whyUnusable(name);
  if (reason === undefined) return true;
  report(at, () => `The name of the ${what} \`${name.slice(0, MAX_NAME_LENGTH)}\` ${reason}.`);
  return false;
}
