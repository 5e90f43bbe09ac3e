// How to put off a read, in the words of the framework that the code uses.
import type { Surroundings } from '@nx-strata/load-order';
import { shortName, type Story } from './story';

interface Facts extends Surroundings {
  name: string;
  /** The read is in decorator metadata, and so is spelt as a type. */
  isType: boolean;
  isParameter: boolean;
  uses(packageName: RegExp): boolean;
}

const RELATION = /(?:One|Many)To(?:One|Many)$|^(?:BelongsTo|BelongsToMany|HasOne|HasMany|ForeignKey)$/i;
const GRAPHQL_TYPE = /GraphQL(?:Object|InputObject|Interface|Union)Type$/;
const GRAPHQL_PACKAGE = /^(?:@nestjs\/graphql|type-graphql)$/;

const wrapper = (name: string): string =>
  `Declare \`type Ref<T> = T\` and write the type as \`Ref<${name}>\`: metadata records a type alias without reading the class.`;

/** The first that gives advice is used. */
const RECIPES: ((facts: Facts) => string | false)[] = [
  ({ uses, name, isType, isParameter, decorator, decorators }) =>
    uses(/^typeorm$/) &&
    !isParameter &&
    (isType
      ? `Write the type as \`Relation<${name}>\`, from typeorm, so that metadata does not read the class.`
      : RELATION.test(decorator ?? '') &&
        decorators.length > 0 &&
        `Name the entity in a function or a string: \`@${decorator}(() => ${name})\` or \`@${decorator}('${name}')\`.`),
  ({ uses, name, isType, isParameter }) =>
    uses(/^@mikro-orm\//) &&
    isType &&
    !isParameter &&
    `Write the type as \`Rel<${name}>\`, from MikroORM, so that metadata does not read the class.`,
  ({ uses, name, isType, isParameter }) =>
    uses(/^sequelize-typescript$/) &&
    isType &&
    !isParameter &&
    `Wrap the type, as in \`Awaited<${name}>\` or Sequelize's \`NonAttribute<${name}>\`, so that metadata does not read the class. The association's \`() => ${name}\` is enough.`,
  ({ uses, name, isType, isParameter, decorator }) =>
    uses(/^@loopback\//) &&
    (isParameter
      ? `Inject it by name, through a getter: \`@repository.getter('${name}') getter: Getter<${name}>\`.`
      : isType
        ? wrapper(name)
        : decorator !== undefined &&
          `Give LoopBack a resolver, \`() => ${name}\`, in place of the class in @${decorator}.`),
  ({ uses, name, isParameter, decorator, decorators, calls, keys }) =>
    (uses(/^@nestjs\/common$/) || uses(/^@angular\/core$/)) &&
    (isParameter
      ? `Inject it with \`@Inject(forwardRef(() => ${name}))\`, on both sides of the cycle.`
      : /^(?:Module|NgModule|Component|Directive|Inject|ViewChild|ViewChildren|ContentChild|ContentChildren)$/.test(
          decorator ?? '',
        ) &&
        // Only the decorator itself unwraps it, and Nest does not among providers.
        calls.length === 1 &&
        (decorator !== 'Module' || /^(?:imports|exports)$/.test(keys.join())) &&
        `Write \`forwardRef(() => ${name})\`${decorators.includes('Module') ? ', in both modules' : ''}.`),
  ({ name, calls, keys }) => {
    const key = keys.find((one) => /^(?:fields|interfaces|types)$/.test(one));
    const lazy = key === 'fields' ? '() => ({ … })' : '() => [ … ]';
    return (
      key !== undefined &&
      calls.some((call) => GRAPHQL_TYPE.test(call)) &&
      `Make \`${key}\` a function, \`${key}: ${lazy}\`, so that ${name} is read when the schema is built.`
    );
  },
  ({ uses, name, decorator, keys, isType }) =>
    uses(GRAPHQL_PACKAGE) &&
    !isType &&
    decorator !== undefined &&
    `Pass a function, \`${keys.length > 0 ? `${keys.at(-1)}: ` : ''}() => ${name}\`, so that the type is read when the schema is built.`,
  ({ uses, name, calls }) =>
    uses(/^(?:nexus|@nexus\/schema|@pothos\/.*|graphql-compose)$/) &&
    calls.length > 0 &&
    `Refer to the type by its name, \`'${name}'\`, in place of the import.`,
  ({ uses, name, calls }) => {
    const root = calls.at(-1)?.split('.')[0];
    return (
      uses(/^(?:zod|yup|valibot)$/) &&
      root !== undefined &&
      `Write \`${calls.at(-1)!.includes('.') ? `${root}.` : ''}lazy(() => ${name})\`.`
    );
  },
  ({ name, isType, isParameter }) =>
    isType && (isParameter ? `Inject it by a lazy token, such as \`forwardRef(() => ${name})\`.` : wrapper(name)),
];

/** A guess, for a decorator of which nothing is known. Those of Nest and Angular that take no function are known. */
export function thunkGuess({ read, name, calls, around }: Story): string | undefined {
  const { decorator, calls: callees } = around(read);
  const isFramework = read.file.imports.some(({ resolution }) =>
    /^@(?:nestjs|angular)\//.test(resolution.package ?? ''),
  );
  if (decorator === undefined || calls.length > 0 || callees.length === 0 || isFramework) return undefined;
  return `Pass a function, \`() => ${name}\`, if @${decorator} takes one, so that it is read after loading.`;
}

/** Nothing for a base class or a decorator that has no lazy form, since neither can be read later. */
export function deferral(story: Story): string | undefined {
  const { read, name, calls, around, hazard, late, format } = story;
  if (read.use === 'extends' || read.crash?.use === 'extends') return undefined;
  const place = around(read);
  const facts: Facts = {
    ...place,
    name,
    isType: /^(?:metadata|injected|overridden)$/.test(read.use),
    isParameter: read.use === 'injected' || read.use === 'overridden',
    uses: (pattern) => read.file.imports.some(({ resolution }) => pattern.test(resolution.package ?? '')),
  };
  if (read.use === 'overridden') return `The injection is lazy, but the parameter's type is not. ${wrapper(name)}`;
  if (hazard.need?.lacks === 'exports-object') {
    return `In ${shortName(late)}, add to \`exports\` instead of replacing it, or set \`module.exports\` above the \`require\`. Then read ${name} only inside functions.`;
  }
  for (const recipe of calls.length === 0 ? RECIPES : []) {
    const advice = recipe(facts);
    // forwardRef is enough in CommonJS. In an ES module the parameter's own type still throws.
    if (advice)
      return facts.isParameter && format === 'esm' && advice.includes('forwardRef')
        ? `${advice} ${wrapper(name)}`
        : advice;
  }
  const [call] = calls;
  const { decorator } = around(call ?? read);
  if (decorator !== undefined) return undefined;
  if (call) {
    const { line, callee } = around(call);
    return `Make the call${callee ? ` of ${callee}` : ''} at ${shortName(call.file)}:${line} on first use, inside a function or a getter, and not while the file loads.`;
  }
  const how = place.owner ? `turn ${place.owner} into a function or a getter` : 'move this statement into a function';
  return `Read ${name} after loading: ${how}.`;
}
