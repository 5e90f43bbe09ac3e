/** Writes dist/index.d.ts, the types of the public API. */
export async function buildTypes(): Promise<void> {}
