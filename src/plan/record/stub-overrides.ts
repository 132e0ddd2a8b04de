// A stub that has to override its default names the keys that do so in `metadata.lifecycleStub`.
import {
  isEmptyObject,
  isObject,
  type Json,
  type JsonObject,
  member,
  sameValue,
  stringsOf,
  without,
} from '../../jsonc/value';

const KEY = 'lifecycleStub';

/**
 * For each setting that can harm a stub, the value that switches it off. Each is safe on a real
 * target too, beside `"cache": false`, in case a plugin comes to infer one under the stub.
 */
const INERT = {
  cache: false,
  outputs: [],
  inputs: ['default', '^default'],
  continuous: false,
  parallelism: true,
} as const satisfies JsonObject;

export type StubSetting = keyof typeof INERT;

const SETTINGS = Object.keys(INERT) as StubSetting[];

export function hasStubRecord(config: Json | undefined): config is JsonObject {
  return member(member(config, 'metadata'), KEY) !== undefined;
}

/** The settings that we wrote, and that nobody has changed since. */
export function overridesOn(config: Json | undefined): StubSetting[] {
  const recorded = stringsOf(member(member(config, 'metadata'), KEY));
  return SETTINGS.filter(
    (key) => recorded.includes(key) && sameValue(member(config, key), INERT[key]),
  );
}

/** `config` with exactly these overrides. A setting of the user's stays as it is. */
export function withOverrides(config: JsonObject, settings: readonly StubSetting[]): JsonObject {
  const users = without(config, ...overridesOn(config), 'metadata');
  const others = isObject(config['metadata']) ? without(config['metadata'], KEY) : {};
  const keys = SETTINGS.filter((key) => settings.includes(key) && users[key] === undefined);
  const metadata = keys.length > 0 ? { ...others, [KEY]: keys } : others;
  return {
    ...users,
    ...Object.fromEntries(keys.map((key) => [key, INERT[key]])),
    ...(!isEmptyObject(metadata) && { metadata }),
  };
}

/** Whether it is `{}`, but for our overrides. */
export function isBareStub(config: Json | undefined): boolean {
  return isEmptyObject(hasStubRecord(config) ? withOverrides(config, []) : config);
}
