import type { BotContext } from '../context';
import { hasLabel, sameName } from '../pull-request';
import { senderMayPush } from './refusals';

/** The fix label, on a pull request that has it. */
export interface FixLabel {
  readonly name: string;
  /**
   * GitHub starts no run during a merge conflict, so a label can outlast its own event. It is then
   * `due` if this event's sender may push, and otherwise goes on `waiting`.
   */
  readonly state: 'added' | 'due' | 'waiting';
}

export async function findFixLabel(bot: BotContext): Promise<FixLabel | undefined> {
  const { event, options, pull } = bot;
  const name = [event.addedLabel, ...event.labels].find((label) =>
    sameName(label, options.fixLabel),
  );
  if (name === undefined) return undefined;
  if (name === event.addedLabel) return { name, state: 'added' };
  if (!hasLabel(await pull.state(), name)) return undefined;
  return { name, state: (await senderMayPush(bot)) ? 'due' : 'waiting' };
}
