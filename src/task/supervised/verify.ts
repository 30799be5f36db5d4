import { existsSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { listOf } from '../../base/collections.js';
import { InputError, usageError } from '../../base/diagnostic.js';
import type { RecordedClaim, VerifyResult } from '../../base/result/verification.js';
import { HEAD_LINES, recordedClaim, unreadable } from '../certificate/file.js';
import { commandLineOf, keyOf, optionsIn, RECORDED } from '../certificate/recorded-options.js';
import { supervise, type Supervision } from '../isolation/supervise.js';
import type { VerifyOptions } from '../options/commands.js';
import { LIMIT_OPTIONS } from '../options/limits.js';
import { unknownOption } from '../options/option.js';
import { errorResult } from './results.js';

export async function superviseVerification(options: VerifyOptions, supervision: Supervision): Promise<VerifyResult> {
  try {
    return await verification(options, supervision);
  } catch (error) {
    if (error instanceof InputError) return errorResult(error.diagnostic);
    throw error;
  }
}

async function verification(options: VerifyOptions, supervision: Supervision): Promise<VerifyResult> {
  const { certificate: name } = options;
  if (typeof name !== 'string') throw usageError('verify needs the path of a certificate');
  const recorded = located(validClaim(name), name);
  const given = givenClaim(options);
  const claim = given ?? recorded;
  const shown = { claim: recorded, command: commandLineOf(recorded), warnings: [] };
  // The designs may have been moved, as long as they are named as they were.
  if (
    given !== undefined &&
    ![recorded.folder, '.'].some((folder) => keyOf({ ...recorded, folder }) === keyOf(given))
  ) {
    const rejection = {
      code: 'another-claim',
      message: `the certificate is not for ${commandLineOf(given)}`,
      file: name,
    };
    return { verdict: 'rejected', ...shown, steps: 0, unchecked: [], rejection, seconds: 0 };
  }

  const exportTo = options.export === undefined ? undefined : resolve(options.export);
  const request = { ...optionsIn(LIMIT_OPTIONS, options), path: resolve(name), name, claim, exportTo };
  const ending = await supervise('verify', request, { ...supervision, folder: resolve(claim.folder) });
  const { seconds } = ending;
  if (ending.kind === 'failed') return errorResult(ending.error, seconds);
  if (ending.kind === 'stopped') {
    const message = `the ${ending.limit} limit was reached before the certificate was checked`;
    return errorResult({ code: 'limit-reached', message }, seconds);
  }
  const exported = ending.result.exported?.map((path) => relative('.', path));
  return {
    ...ending.result,
    ...shown,
    claim: { ...recorded, folder: claim.folder },
    ...(exported && { exported }),
    seconds,
  };
}

/** The options come from a file, so their types are checked here. */
function validClaim(file: string): RecordedClaim {
  const claim = recordedClaim(file);
  const misspelt = unknownOption(RECORDED[claim.command], claim.options);
  if (misspelt !== undefined) throw unreadable(file, HEAD_LINES, `the claim cannot be read: ${misspelt.message}`);
  const wrong = Object.entries(claim.options).find(
    ([key, value]) => !fits(RECORDED[claim.command][key].kind.schema, key, value),
  );
  if (wrong !== undefined)
    throw unreadable(file, HEAD_LINES, `the claim cannot be read: '${wrong[0]}' has the wrong type`);
  return claim;
}

const SOURCES = ['spec', 'impl', 'lib', 'specLib', 'implLib', 'files'];

function fits(schema: { type?: string | string[] }, key: string, value: unknown): boolean {
  const types = listOf(schema.type);
  const isText = (item: unknown): boolean =>
    typeof item === 'string' || (SOURCES.includes(key) && typeof item === 'object' && item !== null && 'text' in item);
  if (Array.isArray(value)) return (types.includes('array') || types.includes('object')) && value.every(isText);
  if (isText(value)) return types.includes('string');
  if (typeof value === 'number') return types.includes('integer');
  return value !== null && types.includes(typeof value);
}

/** The recorded folder is relative to the certificate. If the first file is not there, paths start from the current one. */
function located(claim: RecordedClaim, certificate: string): RecordedClaim {
  const folder = resolve(dirname(certificate), claim.folder);
  const first: unknown = listOf(claim.options.spec ?? claim.options.impl ?? claim.options.files).at(0);
  const isThere = existsSync(folder) && (typeof first !== 'string' || existsSync(resolve(folder, first)));
  return { ...claim, folder: (isThere && relative('.', folder)) || '.' };
}

function givenClaim(options: VerifyOptions): RecordedClaim | undefined {
  const claims = (['check', 'prove'] as const)
    .map((command) => ({ command, folder: '.', options: optionsIn(RECORDED[command], options) }))
    .filter((claim) => Object.keys(claim.options).length > 0);
  if (claims.length > 1) throw usageError('a certificate is for two designs or for identities, not for both');
  return claims.at(0);
}
