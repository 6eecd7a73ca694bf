import { execFileSync } from 'node:child_process';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The folder that `services/install/NAME.sh` fills. The script is run first, and does nothing a second time. */
export function installed(name, version) {
  const script = fileURLToPath(new URL(`../services/install/${name}.sh`, import.meta.url));
  execFileSync('bash', [script], { stdio: ['ignore', 'ignore', 'inherit'] });
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'freshet', `${name}-${version}`);
}
