import { refuseByHead } from '../../src/github/fix/refusals';
import type { Task } from '../../src/github/task';
import type { Plan } from '../../src/plan/plan';
import { EMPTY_PLAN } from '../../src/plan/verdict';

// No workspace is known to drift again once mended, so no run of the bundle reaches this guard.
test('a fix that would leave drift is refused, so that the bot cannot loop with itself', async () => {
  const drifted: Plan = { ...EMPTY_PLAN, status: 'drift' };
  const refusalIf = (mended: Plan) =>
    refuseByHead({ mendCommand: 'mend', verdict: EMPTY_PLAN } as Task, {
      sha: 'head',
      tree: new Map(),
      plan: drifted,
      planMended: async () => mended,
    });
  expect(await refusalIf(drifted)).toMatchObject({ why: 'the fix would not end the drift' });
  expect(await refusalIf(EMPTY_PLAN)).toBeUndefined();
});
