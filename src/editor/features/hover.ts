/** A hover is Markdown, in which the user's names and values stand as code. */
import { hasLoadableEnding } from "../../bazel/file-kinds";
import { Analysis } from "../../semantics/analysis";
import type { Call } from "../../syntax/nodes";
import { printType } from "../../syntax/types/type-model";
import { plural } from "../../text/spelling";
import type { Label } from "../../workspace/graph/labels";
import { kindOf } from "../../workspace/graph/package";
import { starlarkText } from "../../workspace/graph/value-text";
import { visibilityOf } from "../../workspace/graph/visibility";
import { unlessBroken } from "../files/home";
import { rangeIn, type Point, type Range } from "../files/places";
import { callableOf, type Callable, type Parameter } from "../meaning/callables";
import { filesOfGlob } from "../meaning/globs";
import type { Scene } from "../meaning/scene";
import { subjectAt } from "../meaning/subject";
import { assignedTo, type Declared } from "../meaning/symbols";
import { pathOfFile, targetsDeclaredAt } from "../meaning/targets";
import type { Thing } from "../meaning/things";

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
  const isLoaded = hasLoadableEnding(label.name) && pathOfFile(scene, label) !== undefined;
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
