import { parseArgs } from 'node:util';
import { suggestNearest } from '../lifecycle/names';

export class UsageError extends Error {}

export type Command = 'lifecycle' | 'init' | 'audit' | 'explain' | 'targets';

interface Flag {
  readonly type: 'boolean' | 'string';
  /** Other spellings that are accepted, and short forms. */
  readonly aliases?: readonly string[];
  /** The commands that take it. Where absent, all do. */
  readonly commands?: readonly Command[];
}

export const FLAGS = {
  check: { type: 'boolean', aliases: ['ci'], commands: ['lifecycle'] },
  'dry-run': { type: 'boolean', aliases: ['dryRun'], commands: ['lifecycle', 'init'] },
  verify: { type: 'boolean' },
  json: { type: 'boolean' },
  'config-file': { type: 'string', aliases: ['configFile'] },
  cwd: { type: 'string' },
  workflow: { type: 'boolean', commands: ['init'] },
  bot: { type: 'boolean', commands: ['init'] },
  wiring: { type: 'string', commands: ['init'] },
  format: { type: 'string', commands: ['explain'] },
  help: { type: 'boolean', aliases: ['h'] },
  version: { type: 'boolean', aliases: ['v'] },
} as const satisfies Record<string, Flag>;

type FlagName = keyof typeof FLAGS;

export type Flags = {
  readonly [Name in FlagName]?: (typeof FLAGS)[Name]['type'] extends 'string' ? string : boolean;
};

export interface Arguments {
  readonly command: Command;
  readonly operands: readonly string[];
  readonly flags: Flags;
}

const MOST_OPERANDS: Record<Command, number> = {
  lifecycle: 0,
  init: 0,
  audit: 0,
  explain: 2,
  targets: Infinity,
};

const SPELLINGS = new Map(
  Object.entries<Flag>(FLAGS).flatMap(([name, { aliases = [] }]) =>
    [name, ...aliases].map((spelling) => [spelling, name as FlagName] as const),
  ),
);

const LONG_FLAGS = [...Object.keys(FLAGS), 'no-check', 'no-verify'].map((name) => `--${name}`);

export function readArguments(args: readonly string[]): Arguments {
  const options = Object.fromEntries(
    [...SPELLINGS].map(([spelling, name]) => [spelling, { type: FLAGS[name].type }]),
  );
  const words = joinBooleans(args);
  const parsed = parseArgs({ args: words, options, strict: false, tokens: true });
  const [first = 'lifecycle', ...operands] = parsed.positionals;
  if (!Object.hasOwn(MOST_OPERANDS, first)) {
    const nearest = suggestNearest(first, [...Object.keys(MOST_OPERANDS), ...LONG_FLAGS], 3);
    throw new UsageError(`Unknown command \`${first}\`.${nearest}`);
  }
  const command = first as Command;
  const extra = operands[MOST_OPERANDS[command]];
  if (extra !== undefined) throw new UsageError(`Unexpected argument \`${extra}\`.`);

  const entries = parsed.tokens.flatMap((token) => {
    if (token.kind !== 'option') return [];
    // Node reads `-check` as five short flags, which is not what the person wrote.
    const written = token.rawName.startsWith('--') ? token.rawName : (words[token.index] ?? '');
    return [readFlag(command, token.name, written, token.value)];
  });
  const flags: Flags = Object.fromEntries(entries);
  if (flags.bot && !flags.workflow) throw new UsageError('`--bot` needs `--workflow`.');
  return { command, operands, flags };
}

/** A boolean's value may follow as a word of its own: `--check false`. */
function joinBooleans(args: readonly string[]): string[] {
  const takesNext = (index: number): boolean => {
    const name = SPELLINGS.get(/^--(.+)/.exec(args[index] ?? '')?.[1] ?? '');
    return !!name && FLAGS[name].type === 'boolean' && /^(true|false)$/.test(args[index + 1] ?? '');
  };
  return args.flatMap((arg, index) =>
    takesNext(index) ? `${arg}=${args[index + 1] ?? ''}` : takesNext(index - 1) ? [] : arg,
  );
}

function readFlag(
  command: Command,
  spelling: string,
  written: string,
  value: string | undefined,
): [FlagName, string | boolean] {
  const negated = spelling.startsWith('no-');
  const name = SPELLINGS.get(negated ? spelling.slice('no-'.length) : spelling);
  if (name === undefined || (negated && FLAGS[name].type === 'string')) {
    throw new UsageError(`Unknown flag \`${written}\`.${suggestNearest(written, LONG_FLAGS, 3)}`);
  }
  const { type, commands }: Flag = FLAGS[name];
  if (commands && !commands.includes(command)) {
    throw new UsageError(`\`${written}\` does not go with the command \`${command}\`.`);
  }
  if (type === 'string') {
    if (!value || value.startsWith('--')) throw new UsageError(`\`${written}\` needs a value.`);
    return [name, value];
  }
  if (value !== undefined && value !== 'true' && value !== 'false') {
    throw new UsageError(`\`${written}\` takes no value but true or false.`);
  }
  return [name, (value !== 'false') !== negated];
}

export function refuseUnknown(
  what: string,
  name: string | undefined,
  known: readonly string[],
): void {
  if (name === undefined || known.includes(name)) return;
  throw new UsageError(`There is no ${what} \`${name}\`.${suggestNearest(name, known)}`);
}
