// Which annotations `emitDecoratorMetadata` turns into code.
import type { Class, Node, ParamPattern, TSType, TSTypeName } from 'oxc-parser';

export interface MetadataReference {
  /** The name that the emitted code reads. */
  name: TSTypeName;
  /** It is in a union with null or undefined, which is emitted as `Object` under `strictNullChecks`. */
  nullable: boolean;
  place: 'property' | 'parameter' | 'return' | 'constructor';
  /** The class member that it annotates. */
  member: Node;
}

/** The type names that a class's decorator metadata would read, in source order. */
export function metadataReferences(node: Class): MetadataReference[] {
  const found: MetadataReference[] = [];
  for (const member of node.body.body) {
    const add = (type: TSType | undefined, place: MetadataReference['place']): void => {
      const reference = type && referenceIn(type);
      if (reference) found.push({ name: reference.name, nullable: reference.nullable, place, member });
    };
    if (member.type === 'MethodDefinition') {
      const { params, returnType, body } = member.value;
      const isConstructor = member.kind === 'constructor';
      const own = isConstructor ? node.decorators : member.decorators;
      if (!body || (own.length === 0 && !params.some((param) => param.decorators?.length))) continue;
      for (const param of params) add(typeOfParameter(param), isConstructor ? 'constructor' : 'parameter');
      add(returnType?.typeAnnotation, 'return');
    } else if ('typeAnnotation' in member && 'decorators' in member && member.decorators.length > 0) {
      add(member.typeAnnotation?.typeAnnotation, 'property');
    }
  }
  return found;
}

function typeOfParameter(param: ParamPattern): TSType | undefined {
  const pattern = param.type === 'TSParameterProperty' ? param.parameter : param;
  const annotated = pattern.type === 'AssignmentPattern' ? pattern.left : pattern;
  const type = annotated.typeAnnotation?.typeAnnotation;
  return pattern.type === 'RestElement' && type?.type === 'TSArrayType' ? type.elementType : type;
}

function referenceIn(type: TSType): Pick<MetadataReference, 'name' | 'nullable'> | undefined {
  if (type.type === 'TSTypeReference') return { name: type.typeName, nullable: false };
  if (type.type === 'TSParenthesizedType') return referenceIn(type.typeAnnotation);
  if (type.type !== 'TSUnionType' && type.type !== 'TSIntersectionType') return undefined;
  const present = type.types.filter((part) => part.type !== 'TSNullKeyword' && part.type !== 'TSUndefinedKeyword');
  const [first, ...others] = present.filter((part) => part.type !== 'TSNeverKeyword').map(referenceIn);
  const isSame = (other: typeof first): boolean =>
    other?.name.type === 'Identifier' && first?.name.type === 'Identifier' && other.name.name === first.name.name;
  if (!first || !others.every(isSame)) return undefined;
  return { name: first.name, nullable: first.nullable || present.length < type.types.length };
}

/** `a` of `a.b.C`. */
export function rootOfTypeName(name: TSTypeName): Node {
  return name.type === 'TSQualifiedName' ? rootOfTypeName(name.left) : name;
}
