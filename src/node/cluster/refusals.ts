/** The errors with which Redis answers a command, as against the loss of the connection. */
import { ReplyError } from 'ioredis';

/** ioredis gives its class no type. */
type Refusal = Error & { name: 'ReplyError' };

export function isRefusal(error: unknown): error is Refusal {
  return error instanceof ReplyError;
}

/** Redis's own words, without the script and line that met the fault, so that one cause reads alike. */
export function causeOf({ message }: Error): string {
  return message
    .replace(/^ERR Error running script .*@user_script: ?\d+: -?/, '')
    .replace(/ script: \w+, on @user_script.*/, '')
    .replace(/[.\s]+$/, '');
}

export function isOutOfMemory(error: unknown): boolean {
  return isRefusal(error) && causeOf(error).startsWith('OOM');
}

/** Whether this user may not run the command, or the server has it switched off. */
export function isDenied(error: unknown): boolean {
  return isRefusal(error) && /^(?:NOPERM|ERR unknown (?:sub)?command)/i.test(error.message);
}
