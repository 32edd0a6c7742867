// The process that the cold start is timed on: node validator-first-verdict.js ours|theirs FILE
import { readFileSync } from 'node:fs';
import { contenders, type Contender } from './validator-contenders.js';

const [who, file = ''] = process.argv.slice(2);
const isValid = await contenders[who as Contender]();
process.exitCode = isValid(readFileSync(file, 'utf8')) ? 0 : 1;
