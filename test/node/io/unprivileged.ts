/** Permissions do not hold for root, so a test of them runs as another user if it was started as root. */
import { chownSync } from 'node:fs';

const NOBODY = 65534;
export const IS_ROOT = process.geteuid?.() === 0;

/** `owned` are the paths that this user is given first. */
export async function unprivileged(owned, action) {
  if (!IS_ROOT) return action();
  for (const path of owned) chownSync(path, NOBODY, NOBODY);
  process.setegid(NOBODY);
  process.seteuid(NOBODY);
  try {
    return await action();
  } finally {
    process.seteuid(0);
    process.setegid(0);
  }
}
