export const EXECUTOR = 'nx-strata:check-cycles';

/** An input of every task. It is set to something new for a run that writes the baseline, so that none is replayed. */
export const RUN_VARIABLE = 'NX_STRATA_BASELINE_RUN';
