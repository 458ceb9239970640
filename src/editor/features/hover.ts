/** Hover and signature help. Hover is Markdown, in which the user's names and values stand as code. */
import { matchesPath, globProblem } from "../../bazel/globs";
import { findKeyword, firstArgument, isPositional } from "../../syntax/calls";
import type { Call, Expression } from "../../syntax/nodes";
import { printType } from "../../syntax/types/type-model";
import { Analysis } from "../../semantics/analysis";
import { plural } from "../../text/spelling";
import type { Label } from "../../workspace/graph/labels";
import { kindOf } from "../../workspace/graph/package";
import { starlarkText } from "../../workspace/graph/value-text";
import { visibilityOf } from "../../workspace/graph/visibility";
import { unlessBroken } from "../files/home";
import { rangeIn, type Point, type Range } from "../files/places";
import { callableOf, keywordsOf, type Callable, type Parameter } from "../meaning/callables";
import type { Scene } from "../meaning/scene";
import { subjectAt } from "../meaning/subject";
import { assignedTo, declarationOf, MOST_STEPS, type Declared } from "../meaning/symbols";
import { pathOfFile, targetsDeclaredAt } from "../meaning/targets";
import type { Thing } from "../meaning/things";
import { keywordOf, thingTyped, typingAt } from "../meaning/typing";

export interface Signature {
  readonly name: string;
  readonly doc: string;
  readonly parameters: readonly Parameter[];
  /** This is -1 where the cursor is in no parameter. */
  readonly active: number;
}

const MOST_LINES = 30;

export function hover(scene: Scene, point: Point): { text: string; range: Range } | undefined {
  const subject = subjectAt(scene, point);
  if (!subject) return undefined;
  const parts =
    subject.kind === "label"
      ? aboutLabel(scene, subject.label)
      : subject.kind === "parameter"
        ? aboutParameter(subject.parameter)
        : [
            ...(subject.call ? aboutCall(scene, subject.thing, subject.call) : []),
            ...aboutName(subject.thing),
          ];
  const text = parts.filter(Boolean).join("\n\n");
  return text === "" ? undefined : { text, range: rangeIn(scene.file.source, subject) };
}

export function signatureAt(scene: Scene, point: Point): Signature | undefined {
  const typing = typingAt(scene, point);
  for (const { callee: name, items } of typing.brackets) {
    const callable = name === "" ? undefined : callableOf(thingTyped(scene, typing, name));
    if (!callable) continue;
    const keyword = keywordOf(items.at(-1));
    const own = callable.parameters.filter((each) => each.name !== "/");
    const passed = keywordsOf(callable).filter(
      (each) => each.name === keyword && !own.some((one) => one.name === keyword),
    );
    const parameters = [...own, ...passed];
    const byPlace = items.some(keywordOf) ? -1 : Math.min(items.length, own.length) - 1;
    const active = keyword === undefined ? byPlace : parameters.findIndex((each) => each.name === keyword);
    return { name, doc: callable.doc, parameters, active };
  }
  return undefined;
}

function code(lines: readonly string[]): string {
  const shown =
    lines.length > MOST_LINES
      ? [...lines.slice(0, MOST_LINES), `# and ${lines.length - MOST_LINES} more`]
      : lines;
  const text = shown.join("\n");
  const fence = "`".repeat(Math.max(2, ...Array.from(text.matchAll(/`+/g), ([run]) => run.length)) + 1);
  return `${fence}python\n${text}\n${fence}`;
}

function aboutLabel(scene: Scene, label: Label): string[] {
  const { workspace } = scene;
  const isLoaded = /\.(bzl|scl)$/.test(label.name) && pathOfFile(scene, label) !== undefined;
  const target = isLoaded ? undefined : workspace?.find(label);
  if (!workspace || !target) return isLoaded ? [code([`source file ${label.text}`])] : [];
  if (target.kind === "unseen")
    return [code([label.text]), "This target is out of sight, so nothing is known of it."];
  const visibility = visibilityOf(target, workspace);
  const shown =
    visibility &&
    `visibility = ${starlarkText(visibility.length > 0 ? visibility : ["//visibility:private"])}`;
  return [code([`${kindOf(target)} ${label.text}`, ...(shown ? [shown] : [])])];
}

function aboutParameter({ text, doc = "", attribute }: Parameter): string[] {
  const values = attribute?.allowedValues?.length
    ? [`# one of ${starlarkText(attribute.allowedValues)}`]
    : [];
  return [code([text, ...values]), doc];
}

function aboutCall(scene: Scene, { name, declared }: Thing, call: Call): string[] {
  if (name === "glob" && !declared && scene.role === "build") {
    const files = filesOfGlob(scene, call);
    return files ? [`It matches ${plural(files.length, "file")}.`, files.length > 0 ? code(files) : ""] : [];
  }
  const targets = targetsDeclaredAt(scene, call.start).filter(
    ({ site }) => site?.caller ?? site?.start === call.start,
  );
  const isMacro = targets.length > 1 || targets.some(({ site }) => site?.caller);
  return isMacro
    ? [
        `It declares ${plural(targets.length, "target")}.`,
        code(targets.map((each) => `:${each.label.name}  # ${kindOf(each)}`)),
      ]
    : [];
}

function aboutName(thing: Thing): string[] {
  const callable = callableOf(thing);
  if (callable) return [code(signatureLines(thing.name, callable)), callable.doc];
  return thing.declared ? [code(declarationLines(thing.declared))] : [];
}

function signatureLines(name: string, { what, parameters, returns }: Callable): string[] {
  const texts = parameters.map(({ text }) => text);
  const end = returns === undefined ? ")" : `) -> ${returns}`;
  const line = `${what} ${name}(${texts.join(", ")}${end}`;
  return line.length <= 80 ? [line] : [`${what} ${name}(`, ...texts.map((text) => `    ${text},`), end];
}

function declarationLines({ scene, name, by, binding }: Declared): string[] {
  const { source, tree } = scene.file;
  const {
    folder,
    name: fileName,
    settings,
  } = unlessBroken(() => scene.home.project.locate(source.path)) ?? {};
  const analysis =
    folder && settings && new Analysis(tree, settings.lintSettings(folder, fileName ?? "", {}), null);
  const type = analysis?.sureTypes.of(binding?.uses[0] ?? (by.kind === "Assignment" ? by.value : name));
  const head = source.slice(name) + (type && type.kind !== "any" ? `: ${printType(type)}` : "");
  const value = by.kind === "Parameter" ? by.value : assignedTo({ scene, name, by });
  return (value ? `${head} = ${source.slice(value)}` : head).split(/\r?\n/);
}

/** Gives undefined where a pattern is computed. */
function filesOfGlob(scene: Scene, call: Call): string[] | undefined {
  const { workspace, label } = scene;
  const second = isPositional(call.args[1]) ? call.args[1] : findKeyword(call, "exclude")?.value;
  const include = stringsOf(scene, firstArgument(call, "include"));
  const exclude = stringsOf(scene, second);
  const layout = label && workspace?.layoutOf(label.package.repository);
  if (
    !workspace ||
    !layout ||
    !include ||
    !exclude ||
    include.some((each) => globProblem(each) !== undefined)
  )
    return undefined;
  const globber = layout.globber(label.package.path, workspace.budget, () => undefined);
  const found = new Set(include.flatMap((pattern) => globber.find(pattern, "files")));
  return [...found].filter((path) => !exclude.some((pattern) => matchesPath(pattern, path))).sort();
}

function stringsOf(scene: Scene, node: Expression | undefined, steps = MOST_STEPS): string[] | undefined {
  if (!node) return [];
  if (node.kind === "String") return [node.value];
  const isSum =
    node.kind === "Binary" &&
    node.operators.every((each) => each === "+") &&
    !node.operands.some(({ kind }) => kind === "String");
  const declared = declarationOf(scene, node);
  const value = assignedTo(declared);
  const parts = node.kind === "List" ? node.items : isSum ? node.operands : value && [value];
  const lists =
    steps > 0 ? parts?.map((part) => stringsOf(declared?.scene ?? scene, part, steps >> 1)) : undefined;
  return lists?.every((each) => each !== undefined) ? lists.flat() : undefined;
}
