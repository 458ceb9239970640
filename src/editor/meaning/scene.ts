import { fileKindOf, fileNameOf } from "../../bazel/file-kinds";
import { bazelFileOf, type FileRole } from "../../bazel/file-roles";
import { labelProblem } from "../../bazel/label-syntax";
import { labelOfFile } from "../../refactor/plan/loads";
import type { Span } from "../../text/source";
import type { Label } from "../../workspace/graph/labels";
import type { Package } from "../../workspace/graph/package";
import type { LoadedWorkspace } from "../../workspace/workspace";
import { unlessBroken, type Home } from "../files/home";
import type { ParsedFile } from "../files/parsed-file";
import { placeIn, type Place } from "../files/places";

/** One file in its workspace. It serves one question, since the workspace may change after that. */
export class Scene {
  constructor(
    readonly home: Home,
    readonly workspace: LoadedWorkspace | null,
    readonly file: ParsedFile,
    /** This is the file's own label. */
    readonly label: Label | null,
  ) {}

  static ofPath(home: Home, workspace: LoadedWorkspace | null, file: ParsedFile, path: string): Scene {
    return new Scene(home, workspace, file, workspace && labelOfFile(workspace, path));
  }

  /** This is undefined for a file that is not Bazel's. */
  get role(): FileRole | undefined {
    const { path } = this.file.source;
    return bazelFileOf(path, fileKindOf(fileNameOf(path)))?.role;
  }

  /** The package that this is the BUILD file of. */
  get ownPackage(): Package | undefined {
    const loaded =
      this.label && this.role === "build" ? this.workspace?.package(this.label.package) : undefined;
    return loaded?.buildFile === this.label ? loaded : undefined;
  }

  labelOf(text: string): Label | undefined {
    if (labelProblem(text) !== undefined) return undefined;
    const home = this.role === "module" ? this.workspace?.main.package("") : this.label?.package;
    return unlessBroken(() => home?.parse(text));
  }

  /** Gives undefined for a file that is not on disk. */
  open(label: Label | undefined): Scene | undefined {
    const { home, workspace } = this;
    if (label === this.label) return this;
    const source = label && unlessBroken(() => label.package.repository.facts.files?.read(label.path));
    return source ? new Scene(home, workspace, home.parse(source), label) : undefined;
  }

  /** Opens a file of the main repository by its path. */
  openPath(path: string): Scene | undefined {
    return this.workspace ? this.open(labelOfFile(this.workspace, path)) : undefined;
  }

  place(span: Span): Place {
    return placeIn(this.file.source, span);
  }
}
