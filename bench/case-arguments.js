// The arguments of `polyeq check` for a file whose comments give its options, as `// latency: 3` does.
import { dirname, resolve } from 'node:path';

const VALUE_HEADERS = ['latency', 'assume', 'reset', 'start', 'done', 'within', 'hold', 'gap'];

/** `header` gives the text of the comment with a key. */
export function caseArguments(file, header) {
  const beside = (key) => (header(key) ? [resolve(dirname(file), header(key))] : []);
  return [
    file,
    ...beside('impl'),
    ...beside('lib').flatMap((lib) => ['--lib', lib]),
    ...(header('params')?.split(/\s+/) ?? []).flatMap((setting) => ['-P', setting]),
    ...VALUE_HEADERS.filter(header).flatMap((key) => [`--${key}`, header(key)]),
    ...(header('overlap') ? ['--overlap'] : []),
    ...(header('options')?.split(/\s+/) ?? []),
  ];
}
