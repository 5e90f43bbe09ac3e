import { tempWorkspace } from '@nx-strata/testing';
import { singleFlight } from './single-flight';

it('shares a value only with a process that was started before the work began', () => {
  const file = `${tempWorkspace()}/digest`;
  const before = Date.now() - 1;
  expect(singleFlight(file, before, () => 'first')).toBe('first');
  expect(singleFlight(file, before, () => 'second')).toBe('first');
  expect(singleFlight(file, Date.now(), () => 'third')).toBe('third');
});

it.each(['', '1', `99999999999999 from a clock that runs ahead\n`])('takes nothing from %j', (digest) => {
  expect(singleFlight(`${tempWorkspace({ digest })}/digest`, 0, () => 'own')).toBe('own');
});

it('works where it cannot write', () => {
  expect(singleFlight(`${tempWorkspace({ file: '' })}/file/digest`, 0, () => 'own')).toBe('own');
});
