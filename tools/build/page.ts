/** Bundles the HTML report's page into dist/. */
export async function buildPage(): Promise<void> {}
