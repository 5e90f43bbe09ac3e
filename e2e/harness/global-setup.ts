import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { install } from './install';

export default function globalSetup(): void {
  const kept = process.env['E2E_HOME'];
  if (kept) mkdirSync(kept, { recursive: true });
  const home = realpathSync(kept || mkdtempSync(join(tmpdir(), 'strata-e2e-')));
  if (!kept) process.on('exit', () => rmSync(home, { recursive: true, force: true }));
  process.env['E2E_INSTALLATION'] = JSON.stringify(install(home));
}
