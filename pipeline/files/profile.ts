import type { ErrorObject } from "ajv";
import { closest, distance } from "fastest-levenshtein";
import { type ParseError, parse, printParseErrorCode, visit } from "jsonc-parser";
import { InputError } from "../errors.ts";
import { decodeText, quoted } from "./text.ts";

const DEEPEST = 20;

/** JSON as people edit it: comments and trailing commas pass, and a repeated key does not. */
export function parseJson(bytes: Uint8Array, source: string): unknown {
  const text = decodeText(bytes, source);
  const open: Set<string>[] = [];
  const enter = (): void => {
    if (open.push(new Set()) > DEEPEST)
      throw new InputError(`${source} is nested more than ${DEEPEST} deep; it cannot be a profile`);
  };
  const leave = (): void => void open.pop();
  visit(text, {
    onObjectBegin: enter,
    onArrayBegin: enter,
    onObjectEnd: leave,
    onArrayEnd: leave,
    onLiteralValue(value, offset, length, line) {
      if (value === Infinity || value === -Infinity)
        throw new InputError(
          `${source}, line ${line + 1}: ${text.slice(offset, offset + Math.min(length, 40))} is too large for a number; give a smaller one`,
        );
    },
    onObjectProperty(key, _offset, _length, line) {
      if (open.at(-1)?.has(key) || key === "__proto__")
        throw new InputError(`${source}, line ${line + 1}: the key ${quoted(key)} is repeated or reserved; remove one`);
      open.at(-1)?.add(key);
    },
  });
  const errors: ParseError[] = [];
  const document: unknown = parse(text, errors, { allowTrailingComma: true });
  if (errors.length === 0) return document;
  const line = text.slice(0, errors[0].offset).split(/\r\n|\r|\n/).length;
  const fault = printParseErrorCode(errors[0].error)
    .replaceAll(/(?<=.)[A-Z]/g, " $&")
    .toLowerCase();
  throw new InputError(`${source}, line ${line}: this is not valid JSON (${fault}); correct it`);
}

export function suggest(word: string, choices: string[]): string {
  const nearest = closest(word, choices);
  return distance(word, nearest) <= Math.max(2, word.length / 3)
    ? `did you mean "${nearest}"?`
    : `use one of ${choices.join(", ")}`;
}

function hintOnType({ keyword, params, data }: ErrorObject): string {
  if (keyword !== "type") return "";
  if (params.type === "array") return "; write a list in square brackets, with no quotes";
  return typeof data === "string" && Number(data) ? "; remove the quotes" : "";
}

/** The most telling of ajv's errors, in one line. A union reports each branch, and the one that got furthest is meant. */
export function explain(errors: ErrorObject[]): string {
  const rank = ({ instancePath, keyword }: ErrorObject): number =>
    4 * instancePath.split("/").length +
    (keyword === "additionalProperties" ? 3 : keyword === "anyOf" ? 0 : keyword === "type" ? 1 : 2);
  const error = errors.reduce((a, b) => (rank(b) > rank(a) ? b : a));
  const place = error.instancePath
    .slice(1)
    .replaceAll(/\/(\d+)(?=\/|$)/g, "[$1]")
    .replaceAll("/", ".");
  if (error.keyword === "additionalProperties") {
    const key: string = error.params.additionalProperty;
    const keys = Object.keys(error.parentSchema?.properties ?? {}).filter((name) => name !== "$schema");
    return `unknown key ${quoted(key)}${place && ` in ${place}`}; ${suggest(key, keys)}`;
  }
  const choices = errors
    .filter(({ keyword, instancePath }) => keyword === "const" && instancePath === error.instancePath)
    .map(({ params }) => params.allowedValue);
  if (error.keyword === "maxItems")
    return `${place} has ${(error.data as unknown[]).length} entries, and the limit is ${error.params.limit}; give fewer`;
  const found = (JSON.stringify(error.data) ?? "nothing").slice(0, 40);
  const demand =
    choices.length > 0
      ? `must be one of ${choices.join(", ")}`
      : error.message?.replace(/\d{10,}/, (digits) => Number(digits).toExponential());
  return `${place || "the profile"} is ${found}, and ${demand}${hintOnType(error)}`;
}
