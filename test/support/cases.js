import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** The pairs in a folder and below, each with what its header says: `// expect:`, and where needed `impl`, `latency` and `assume`. */
export function casesIn(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.sv'))
    .sort()
    .map((name) => {
      const spec = join(folder, name);
      const text = readFileSync(spec, 'utf8');
      const header = (key) => new RegExp(`^// ${key}: (.*)$`, 'm').exec(text)?.[1].trim();
      return {
        name: basename(name, '.sv'),
        spec,
        header,
        impl: header('impl') && join(dirname(spec), header('impl')),
        expected: header('expect'),
        latency: header('latency') && Number(header('latency')),
        assume: header('assume'),
        isClocked: Boolean(header('latency') ?? header('clocked')),
      };
    })
    .filter(({ expected }) => expected !== undefined);
}
