import type { Command } from 'commander';

/** Adds one command to the program. Its action reports the exit code through `exit`. */
export type CommandDefinition = (program: Command, exit: (code: number) => void) => void;
