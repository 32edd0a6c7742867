import { writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { packagePath } from '../src/platform/package-files.js';
import { configJsonSchema } from '../src/run/config/schema.js';

const file = packagePath('schemas', 'config.schema.json');
writeFileSync(
  file,
  await format(JSON.stringify(configJsonSchema()), { ...(await resolveConfig(file)), filepath: file }),
);
