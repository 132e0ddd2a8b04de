import { refuseByHead } from '../../src/github/fix/refusals';
import type { BotContext } from '../../src/github/context';
import type { Plan } from '../../src/plan/plan';
import { EMPTY_PLAN } from '../../src/plan/verdict';

// No workspace is known to drift again once fixed, so no run of the bundle reaches this guard.
test('a fix that would leave drift is refused, so that the bot cannot loop with itself', async () => {
  const drifted: Plan = { ...EMPTY_PLAN, status: 'drift' };
  const refusalIf = (fixed: Plan) =>
    refuseByHead({ fixCommand: 'fix', verdict: EMPTY_PLAN } as BotContext, {
      sha: 'head',
      tree: new Map(),
      plan: drifted,
      planFixed: async () => fixed,
    });
  expect(await refusalIf(drifted)).toMatchObject({ why: 'the fix would not end the drift' });
  expect(await refusalIf(EMPTY_PLAN)).toBeUndefined();
});
