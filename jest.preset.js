const { compilerOptions } = require('./tsconfig.base.json');

const aliases = Object.entries(compilerOptions.paths).map(([name, [path]]) => [`^${name}$`, `${__dirname}/${path}`]);

module.exports = {
  testEnvironment: `${__dirname}/tools/testing/environment.cjs`,
  transform: { '\\.ts$': ['@swc/jest', { swcrc: false, jsc: { target: 'es2022', parser: { syntax: 'typescript' } } }] },
  moduleNameMapper: {
    ...Object.fromEntries(aliases),
    '^oxc-parser(?:/src-js/[a-z/]+)?$': `${__dirname}/tools/testing/oxc-parser.cjs`,
  },
  modulePathIgnorePatterns: ['<rootDir>/dist', '<rootDir>/.nx', '<rootDir>/tools/example/workspace'],
};
