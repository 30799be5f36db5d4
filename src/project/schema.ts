// The JSON Schema of polyeq.json. `npm run schema` writes it to polyeq.schema.json, for editors.
import { ARTIFACT_OPTIONS } from '../task/options/artifacts.js';
import { CHECK_OPTIONS } from '../task/options/commands.js';
import { many, one } from '../task/options/kinds.js';
import type { Table } from '../task/options/option.js';

const PROJECT_OPTIONS = {
  $schema: { kind: one(), help: 'where an editor finds this schema' },
  proofs: { kind: many(), help: 'files of identities, or globs of them' },
} satisfies Table;

const NAME_OPTION = {
  name: { kind: one(), help: 'the name in results; by default, that of the file' },
} satisfies Table;

export const SCHEMA = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'polyeq.json',
  description: 'The checks that `polyeq run` proves. Paths are relative to this file.',
  type: 'object',
  additionalProperties: false,
  properties: {
    checks: {
      type: 'array',
      description: 'pairs of designs',
      items: {
        type: 'object',
        additionalProperties: false,
        properties: propertiesOf({ ...NAME_OPTION, ...CHECK_OPTIONS, ...ARTIFACT_OPTIONS }),
      },
    },
    ...propertiesOf(PROJECT_OPTIONS),
  },
};

function propertiesOf(table: Table): Record<string, object> {
  return Object.fromEntries(
    Object.entries(table).map(([key, { kind, help }]) => [key, { ...kind.schema, description: help }]),
  );
}
