import * as v from 'valibot';

function described<S extends v.GenericSchema>(schema: S, text: string): S {
  return v.pipe(schema, v.description(text)) as unknown as S;
}

const names = v.array(v.string());
const forwarding = v.picklist(['forward', 'ignore']);

const edge = v.union([
  v.string(),
  v.strictObject({
    target: v.string(),
    projects: v.optional(v.union([v.string(), names])),
    dependencies: v.optional(v.boolean()),
    params: v.optional(forwarding),
    options: v.optional(forwarding),
    inputs: v.optional(v.boolean()),
    waitFor: v.optional(v.picklist(['started', 'ready'])),
  }),
]);

const stage = v.strictObject({
  hooks: v.optional(described(names, 'The parts of the stage, in the order that they run.')),
  steps: v.optional(described(names, 'Another spelling of "hooks".')),
  dependsOn: v.optional(
    described(v.array(edge), 'What the stage waits for: Nx dependsOn entries that name no hook.'),
  ),
  target: v.optional(
    described(
      v.string(),
      'In the direct wiring: a free name for a no-op that stands for the whole stage.',
    ),
  ),
});

const binding = v.union([
  v.string(),
  v.strictObject({
    hook: described(v.string(), '"stage:hook", or "stage" where that has no hooks.'),
    params: v.optional(described(forwarding, 'Whether the target gets command-line arguments.')),
    exclude: v.optional(
      described(
        names,
        'Projects in which this one target is left alone, in the patterns of "exclude". Without a dependsOn of its own it still takes the default.',
      ),
    ),
  }),
]);

/** The shape of a lifecycle. The published JSON Schemas are generated from it. */
export const lifecycleSchema = v.strictObject({
  $schema: v.optional(v.string()),
  wiring: v.optional(
    described(
      v.picklist(['chain', 'direct']),
      'How the order is written: "direct" as edges between real targets, "chain" (the default) through no-ops.',
    ),
  ),
  stages: described(v.record(v.string(), stage), 'The stages, by name.'),
  bindings: described(
    v.record(v.string(), binding),
    'For each real target, or start of a name and a *, the "stage:hook" that it runs in, or the "stage" where that has no hooks.',
  ),
  exclude: v.optional(
    described(
      names,
      'Projects whose files are left alone: names, roots, globs of either, tag:… and !…. Their targets still take the defaults of nx.json.',
    ),
  ),
  ignoreWarnings: v.optional(described(names, 'Ids of warnings that are not shown.')),
  failOnWarnings: v.optional(
    described(
      v.union([names, v.boolean()]),
      'Ids of warnings that fail the check, or true for all that are not ignored.',
    ),
  ),
  nxVersion: v.optional(
    described(v.union([v.string(), v.number()]), 'Overrides the detected Nx version.'),
  ),
  check: v.optional(
    described(v.boolean(), 'Write nothing, and fail on drift. The default where CI is set.'),
  ),
  dryRun: v.optional(described(v.boolean(), 'Print the diff and write nothing.')),
});
