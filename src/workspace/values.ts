import { isArray, isObject, type Json, type JsonObject, member } from '../jsonc/value';
import { type Layer, SPREAD } from './layer';

/** The layers' values as one, with `options` and each configuration merged key by key. */
export function valuesOf(layers: readonly Pick<Layer, 'config'>[]): JsonObject {
  return layers.reduce<JsonObject>((lower, { config }) => overlay(lower, config, 'target'), {});
}

type Level = 'target' | 'configurations' | 'options';

function overlay(lower: JsonObject, upper: JsonObject, level: Level): JsonObject {
  const entries = Object.entries(upper).map(([key, value]): [string, Json] => {
    const under = member(lower, key);
    if (isArray(value) && isArray(under)) {
      return [key, value.flatMap((item) => (item === SPREAD ? under : [item]))];
    }
    const inner = levelWithin(level, key);
    return [
      key,
      inner && isObject(value) && isObject(under) ? overlay(under, value, inner) : value,
    ];
  });
  return { ...lower, ...Object.fromEntries(entries) };
}

function levelWithin(level: Level, key: string): Level | undefined {
  if (level === 'configurations') return 'options';
  return level === 'target' && (key === 'options' || key === 'configurations') ? key : undefined;
}
