// Writes polyeq.schema.json from the tables of options.
import { writeFileSync } from 'node:fs';
import { loadBundle } from '../bench/bundle.js';

const { SCHEMA } = await loadBundle('src/project/schema.ts');
writeFileSync(new URL('../polyeq.schema.json', import.meta.url), `${JSON.stringify(SCHEMA, undefined, 2)}\n`);
