import { ValidationError } from '@freshet/core';
import { messageOf, quoteData } from '@freshet/core/internal';
import { type AvroNode, type FieldNode, PRIMITIVES, type PrimitiveNode } from './node.js';

export interface AvroSchema {
  readonly text: string;
  readonly node: AvroNode;
}

export type JsonObject = Readonly<Record<string, unknown>>;

export function isJsonObject(json: unknown): json is JsonObject {
  return typeof json === 'object' && json !== null && !Array.isArray(json);
}

/** `JSON.parse`, except that an integer too long for a double comes as a string of its digits. */
export function parseExactJson(text: string): unknown {
  const token = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
  return JSON.parse(/\d{16}/.test(text) ? text.replace(token, (t) => (/^-?\d{16,}$/.test(t) ? `"${t}"` : t)) : text);
}

/**
 * Reads a schema as leniently as its data allows, since files and registries hold schemas that only some libraries take.
 * `references` are the texts of schemas whose names it may use.
 */
export function parseSchema(text: string, references: readonly string[] = []): AvroSchema {
  const parser = new SchemaParser();
  try {
    for (const reference of references) parser.node(parseExactJson(reference), '');
    return { text, node: parser.node(parseExactJson(text), '') };
  } catch (cause) {
    throw new ValidationError(`The Avro schema is not valid: ${messageOf(cause)}.`, { cause });
  }
}

function strings(json: unknown): string[] {
  return Array.isArray(json) ? json.map(String) : [];
}

function listOf(json: JsonObject, key: string): readonly unknown[] {
  const list = json[key];
  if (Array.isArray(list)) return list;
  throw new Error(`${quoteData(String(json.name))} has no list of ${key}`);
}

function isCount(json: unknown): json is number {
  return Number.isSafeInteger(json) && (json as number) >= 0;
}

/** The specification has an invalid logical type ignored. */
function annotations(json: JsonObject): Pick<PrimitiveNode, 'logicalType' | 'precision' | 'scale'> {
  const { type, logicalType, precision, scale = 0 } = json;
  if (logicalType !== 'decimal') return typeof logicalType === 'string' ? { logicalType } : {};
  const isValid = (type === 'bytes' || type === 'fixed') && isCount(precision) && isCount(scale) && scale <= precision;
  return isValid ? { logicalType, precision, scale } : {};
}

const DEEPEST = 500;

class SchemaParser {
  private depth = 0;
  private readonly named = new Map<string, AvroNode>();

  node(json: unknown, namespace: string): AvroNode {
    if (++this.depth > DEEPEST) throw new Error(`it nests more than ${DEEPEST} levels deep`);
    const node = this.readNode(json, namespace);
    this.depth--;
    return node;
  }

  private readNode(json: unknown, namespace: string): AvroNode {
    if (typeof json === 'string') return this.reference(json, namespace);
    if (Array.isArray(json)) return { type: 'union', branches: json.map((branch) => this.node(branch, namespace)) };
    if (!isJsonObject(json)) throw new Error(`expected a type, but found ${JSON.stringify(json) ?? 'nothing'}`);
    switch (json.type) {
      case 'array':
        return { type: 'array', items: this.node(json.items, namespace) };
      case 'map':
        return { type: 'map', values: this.node(json.values, namespace) };
      case 'record':
      case 'error':
      case 'enum':
      case 'fixed':
        return this.definition(json, namespace);
      default: {
        const primitive = PRIMITIVES.find((name) => name === json.type);
        return primitive ? { type: primitive, ...annotations(json) } : this.node(json.type, namespace);
      }
    }
  }

  private reference(name: string, namespace: string): AvroNode {
    const primitive = PRIMITIVES.find((other) => other === name);
    const node = primitive ? { type: primitive } : (this.named.get(`${namespace}.${name}`) ?? this.named.get(name));
    if (!node) throw new Error(`there is no type ${quoteData(name)}`);
    return node;
  }

  private definition(json: JsonObject, outerNamespace: string): AvroNode {
    if (typeof json.name !== 'string') throw new Error(`a type ${quoteData(String(json.type))} has no name`);
    const namespace = typeof json.namespace === 'string' ? json.namespace : outerNamespace;
    const name = json.name.includes('.') || namespace === '' ? json.name : `${namespace}.${json.name}`;
    const define = (node: AvroNode): AvroNode => {
      this.named.set(name, node);
      return node;
    };
    if (json.type === 'fixed') {
      if (!isCount(json.size)) throw new Error(`${quoteData(name)} has no size`);
      return define({ type: 'fixed', name, size: json.size, ...annotations(json) });
    }
    if (json.type === 'enum') {
      const fallback = typeof json.default === 'string' ? json.default : undefined;
      return define({ type: 'enum', name, symbols: strings(listOf(json, 'symbols')), default: fallback });
    }
    // Defined before its fields are read, because they may refer to it.
    const fields: FieldNode[] = [];
    const record = define({ type: 'record', name, fields });
    for (const field of listOf(json, 'fields')) {
      if (!isJsonObject(field) || typeof field.name !== 'string') {
        throw new Error(`a field of ${quoteData(name)} has no name`);
      }
      const node = this.node(field.type, name.slice(0, Math.max(0, name.lastIndexOf('.'))));
      fields.push({ name: field.name, aliases: strings(field.aliases), node, default: field.default });
    }
    return record;
  }
}
