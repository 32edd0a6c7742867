import type { Command } from 'commander';

/** The flags of every command that ends in a verdict and reports. */
export function addReportFlags(command: Command): Command {
  return command
    .optionsGroup('Reports:')
    .option('--strict', 'count a failed "should" as a "must"')
    .option('--out <folder>', 'where to write the reports (default: reports)')
    .option('--no-html', 'leave out the HTML reports');
}
