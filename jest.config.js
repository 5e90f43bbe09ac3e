const preset = require('./jest.preset');

module.exports = {
  testTimeout: 120_000,
  projects: [
    { ...preset, displayName: 'unit', testMatch: ['<rootDir>/{packages,tools}/**/*.spec.ts'] },
    {
      ...preset,
      displayName: 'e2e',
      testMatch: ['<rootDir>/e2e/**/*.spec.ts'],
      globalSetup: '<rootDir>/e2e/harness/global-setup.ts',
    },
  ],
};
