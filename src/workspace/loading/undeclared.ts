/** Decides whether an argument that a schema does not list is a mistake. */
import { RETIRED } from "../../bazel/rules/retired";
import { didYouMean } from "../../text/spelling";
import type { Model } from "../models/model";
import { modelOfMoved } from "../models/moved-rules";
import { reject } from "../problem";
import type { PackageBuilder } from "./package-builder";
import type { Schema } from "./read-attributes";

/** Throws a `Mistake` if it certainly is one. It is only likely if the rule's release is not among those modelled. */
export function checkUndeclared(name: string, schema: Schema, builder: PackageBuilder): void {
  const { origin, inheritsUnknown, accepts = [] } = schema.traits;
  if (origin === "unknown" || (inheritsUnknown && schema.traits.isOpen)) return;
  const { models } = builder.thread.session.workspace.repositories;
  const home = origin === "native" ? modelOfMoved(schema.name, models) : undefined;
  const added = (home?.rulesOfKind(schema.name) ?? []).flatMap((rule) => [
    ...Object.keys(rule.attributes),
    ...(rule.accepts ?? []),
  ]);
  const known = [...schema.attributes.keys(), ...accepts, ...added].filter((each) => !each.startsWith("_"));
  if (known.includes(name)) return;
  const suggestion = didYouMean(name, known);
  const isSlip = suggestion !== "" && !known.some((each) => name.endsWith(`_${each}`));
  if (schema.traits.isOpen && !home && (!isSlip || origin === "model")) return;

  const message = `\`${schema.symbol ?? schema.name}\` has no attribute \`${name}\`${suggestion}`;
  const model = home && isLoaded(home, builder) ? home : modelOf(schema);
  if (model && (models.isPatchedWith(model, name) || isInRealFiles(model, name, builder))) return;
  const asked = model && models.versionOf(model);
  if (asked === undefined || !model?.lacksVersion(asked))
    reject("unknown-attribute", message, {
      onName: true,
      hint: origin === "native" ? RETIRED.get(name) : undefined,
    });
  const { from = "", to = "" } = model.manifest.versions ?? {};
  builder.loaded.doubts.push({
    rule: "unknown-attribute",
    message,
    attribute: name,
    onName: true,
    hint: `this is not certain: the model describes ${model.manifest.names[0] ?? ""} ${from} to ${to}, and the workspace asks for ${asked}`,
    isDoubtful: true,
    at: builder.thread.site,
  });
}

/** A rule that is read from the real files on disk is exactly what it seems. */
function modelOf({ file, traits }: Schema): Model | undefined {
  const facts = file?.package.repository.facts;
  return facts && (traits.origin === "model" || !facts.files) ? (facts.model ?? undefined) : undefined;
}

/** The release on disk may be newer than the model which stands in for some of its symbols. */
function isInRealFiles(model: Model, name: string, { loaded }: PackageBuilder): boolean {
  return [...loaded.modules].some(
    ({ label, source }) =>
      label.package.repository.facts.model === model && source?.text.includes(`"${name}":`),
  );
}

/** A package that loads nothing of the rule set uses the rule that is built into Bazel. */
function isLoaded(model: Model, { loaded }: PackageBuilder): boolean {
  return [...loaded.modules].some(({ label }) => label.package.repository.facts.model === model);
}
