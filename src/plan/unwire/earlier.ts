// What unwiring has taken out. The wiring is worked out from the user's own workspace, and looks
// here only to leave a right file as it is, and for what Nx said when it was last asked.
import type { Json, JsonObject } from '../../jsonc/value';
import type { Notes } from '../record/in-defaults';
import type { StubSetting } from '../record/stub-overrides';

/** Our part of a `dependsOn` list. */
export interface EarlierList {
  /** The whole list, as the file has it. */
  readonly list: readonly Json[];
  /** The entries that stood for the lifecycle's order. */
  readonly added: readonly Json[];
  /** Those that were copied from a default or a plugin. */
  readonly copies: readonly Json[];
  /** The copies that came, or may have come, from a plugin. */
  readonly inferred: readonly Json[];
  /** Whether the list itself was ours, and has gone. */
  readonly wasCreated: boolean;
  /** The chain mostly keeps no record. */
  readonly wasRecorded: boolean;
}

export interface EarlierDefaults {
  /** By key. A key with filtered entries can have several lists. */
  readonly lists: ReadonlyMap<string, readonly EarlierList[]>;
  /** The marked defaults, by name. */
  readonly generated: ReadonlyMap<string, JsonObject>;
  /** For each key of ours that had the values of a glob, that glob. */
  readonly globCopies: ReadonlyMap<string, string>;
  readonly gatherers: readonly string[];
  readonly notes: Notes;
  /** The ids of the records that name entries which their list no longer has. */
  readonly outdated: readonly string[];
}

export interface EarlierTarget {
  /** The file that had the list or the stub. */
  readonly file: string;
  readonly list?: EarlierList;
  /** Set for a stub, with the settings that it overrode. */
  readonly stub?: readonly StubSetting[];
  /** The copied values that the user has since changed or removed, as the record has them. */
  readonly declined?: JsonObject;
  /** Whether the record names entries which the list no longer has. */
  readonly isOutdated?: boolean;
}

/** By the name of the target. */
export type EarlierProject = ReadonlyMap<string, EarlierTarget>;
