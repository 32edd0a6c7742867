// Preloaded into a measured process: tells its parent the peak resident set size, in bytes, on descriptor 3.
import { writeSync } from 'node:fs';

process.on('exit', () => writeSync(3, String(process.resourceUsage().maxRSS * 1024)));
