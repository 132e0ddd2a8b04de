import { join } from 'node:path';
import { findInstallation } from '../inputs/installation';
import { locateWorkspace } from '../inputs/load-inputs';
import type { Settings } from '../lifecycle/lifecycle';
import { type CommandSetting, fixCommandOf, shellOf } from '../report/fix-command';
import { type Location, openDisk } from './open';

/** For a command that is typed where this process was started. The workspace must exist. */
export function commandSettingAt(where: Location): CommandSetting {
  const { top, files, options } = openDisk(where);
  const { manager, folder } = findInstallation(files, locateWorkspace(files, options).root);
  const shell = shellOf(process.platform === 'win32');
  return { manager, shell, from: process.cwd(), packageFolder: join(top, folder) };
}

export function fixCommandAt(where: Location, settings: Settings = {}): string {
  return fixCommandOf(settings, where, commandSettingAt(where));
}
