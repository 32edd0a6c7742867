/** Tells the time. Injected wherever a result depends on today, so that tests can fix it. */
export type Clock = () => Date;

export const systemClock: Clock = () => new Date();
