import { type ConfigFile, type Matcher, pathMatcher } from '@nx-strata/model';

const DEFAULT_TESTS =
  /\.(?:spec|test|e2e-spec|stories|story|cy)\.[^/]+$|(?:^|\/)(?:__tests__|tests?)\/|(?:^|\/)cypress\/(?:e2e|integration)\//;

export function testMatcher({ tests }: ConfigFile): Matcher {
  return tests ? pathMatcher(tests) : (path) => DEFAULT_TESTS.test(path);
}
