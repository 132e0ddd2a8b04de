// Reads [{ name, content }] on standard input, and prints what GitHub's parser finds wrong in them.
import { registerHooks } from 'node:module';
import { json } from 'node:stream/consumers';

// The parser imports its schemas as a bundler would, without the attribute that Node asks for.
registerHooks({
  resolve(specifier, context, next) {
    const resolved = next(specifier, context);
    const isJson = specifier.endsWith('.json');
    return isJson ? { ...resolved, importAttributes: { type: 'json' } } : resolved;
  },
});
const parser = await import('@actions/workflow-parser');
const actions = await import('@actions/workflow-parser/actions/index');

const problems = [];
for (const file of await json(process.stdin)) {
  const [parse, convert] =
    file.name === 'action.yml'
      ? [actions.parseAction, actions.convertActionTemplate]
      : [parser.parseWorkflow, parser.convertWorkflowTemplate];
  const { context, value } = parse(file, new parser.NoOperationTraceWriter());
  if (value) await convert(context, value);
  problems.push(...context.errors.getErrors().map(({ message }) => message));
}
console.log(JSON.stringify(problems));
