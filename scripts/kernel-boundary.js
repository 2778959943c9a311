/**
 * Writes the TypeScript side of a WebAssembly module from what the AssemblyScript compiler knows of
 * it: a typed signature for each kernel, and accessors for each exported record and constant.
 * So each is declared once, in its kernel, and a change to it is a compile error in src/.
 */
import * as as from 'assemblyscript';

/** By type: the heap's view, and the shift from an address to a place in it. */
const VIEWS = {
  u8: ['u8', 0],
  u16: ['u16', 1],
  i16: ['i16', 1],
  u32: ['u32', 2],
  usize: ['u32', 2],
  i32: ['i32', 2],
  f32: ['f32', 2],
  f64: ['f64', 3],
};

/** @type {(type: as.Type) => string} A reference to a record is an address. */
const nameOf = (type) => (type.isReference ? 'usize' : type.toString());

/** @type {(type: as.Type) => string} */
const typeOf = (type) =>
  ({ usize: 'Address', bool: 'boolean', void: 'void' })[nameOf(type)] ?? 'number';

/** @type {(element: as.DeclaredElement) => string} The comment just before it, with its new line. */
function commentOf({ declaration: { range } }) {
  const before = range.source.text.slice(0, range.start).replace(/(\s|@\w+|export|const)+$/, '');
  return before.endsWith('*/') ? `${before.slice(before.lastIndexOf('/**'))}\n` : '';
}

/** @type {(field: as.Property) => string} */
function accessorsOf(field) {
  const { name, type, memoryOffset } = field;
  const comment = commentOf(field.prototype);
  const word = (offset, shift) => `(this.at >>> ${shift}) + ${offset >> shift}`;
  if (nameOf(type) === 'v128') {
    return `${comment}get ${name}At(): Address { return this.at + ${memoryOffset}; }`;
  }
  if (nameOf(type) === 'u64') {
    const [low, high] = [0, 4].map((half) => `this.heap.u32[${word(memoryOffset + half, 2)}]`);
    return `${comment}get ${name}(): number { return ${low} + ${high} * 2 ** 32; }`;
  }
  const [view, shift] = VIEWS[nameOf(type)];
  const place = `this.heap.${view}[${word(memoryOffset, shift)}]`;
  return `${comment}get ${name}(): ${typeOf(type)} { return ${place}; }
  set ${name}(value: ${typeOf(type)}) { ${place} = value; }`;
}

/** @type {(record: as.Class) => string} A field that the kernel gives a default may be left out. */
function recordOf(record) {
  const fields = [...record.members.values()]
    .filter((member) => member instanceof as.PropertyPrototype && member.isField)
    .map((member) => member.instance)
    .sort((a, b) => a.memoryOffset - b.memoryOffset);
  const written = fields.filter(({ type }) => nameOf(type) in VIEWS);
  const defaultOf = ({ prototype }) => prototype.fieldDeclaration.initializer?.range.toString();
  const declare = (f) => `${f.name}${defaultOf(f) ? '?' : ''}: ${typeOf(f.type)};`;
  const assign = (f) =>
    `this.${f.name} = fields.${f.name}${defaultOf(f) ? ` ?? ${defaultOf(f)}` : ''};`;
  const { name } = record;
  return `export interface ${name}Fields { ${written.map(declare).join(' ')} }

${commentOf(record.prototype)}export class ${name}Record {
  static readonly BYTES = ${record.nextMemoryOffset};
  constructor(private readonly heap: Heap, public at: Address = 0) {}
  /** Points at another record of this kind, so that a loop allocates nothing. */
  moveTo(at: Address): this { this.at = at; return this; }
  write(fields: ${name}Fields): void { ${written.map(assign).join(' ')} }
  ${fields.map(accessorsOf).join('\n  ')}
}`;
}

/** @type {(name: string, kernel: as.Function) => string} */
function signatureOf(name, kernel) {
  const { parameterTypes, returnType } = kernel.signature;
  const parameters = parameterTypes.map((t, p) => `${kernel.getParameterName(p)}: ${typeOf(t)}`);
  return `${commentOf(kernel.prototype)}${name}: (${parameters.join(', ')}) => ${typeOf(returnType)};`;
}

/** @type {(element: as.Element, program: as.Program) => string | undefined} */
function declarationOf(element, { resolver }) {
  if (element instanceof as.ClassPrototype) return recordOf(resolver.resolveClass(element, null));
  const value = element instanceof as.Global && element.initializerNode?.range.toString();
  if (!value || !/^[-\d <]+$/.test(value)) return undefined;
  return `${commentOf(element)}export const ${element.name} = ${value};`;
}

/**
 * @param {as.Program} program After compiling.
 * @returns {{ signatures: string[], declarations: Map<string, string[]> }} The declarations are by
 * the folder of kernels/ that exports them, which is '' for its own files.
 */
export function boundaryOf(program) {
  const signatures = [];
  const declarations = new Map();
  for (const file of program.filesByName.values()) {
    const [top, ...path] = file.source.normalizedPath.split('/');
    if (top !== 'kernels') continue;
    const folder = path.slice(0, -1).join('/');
    for (const [name, element] of file.exports ?? []) {
      if (element instanceof as.FunctionPrototype) {
        if (file.source.sourceKind !== as.SourceKind.UserEntry) continue;
        signatures.push(signatureOf(name, program.resolver.resolveFunction(element, null)));
      } else if (element.file === file) {
        const declaration = declarationOf(element, program);
        if (declaration)
          declarations.set(folder, [...(declarations.get(folder) ?? []), declaration]);
      }
    }
  }
  return { signatures, declarations };
}
