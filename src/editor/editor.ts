/** The owner of the open documents and of their workspaces. It knows no protocol, and writes no file. */
import { basename, dirname } from "node:path";
import { WORKSPACE_MARKERS } from "../bazel/file-kinds";
import { Folders, fromHere, liesIn } from "../host/disk/folders";
import { remember } from "../text/remember";
import { Source } from "../text/source";
import { Home } from "./files/home";
import { ParsedFile } from "./files/parsed-file";
import { Scene } from "./meaning/scene";

export interface Document {
  /** This is absolute. */
  readonly path: string;
  readonly version: number;
  readonly file: ParsedFile;
  readonly home: Home;
}

/** After more changes than this, as from a checkout, it is quicker to forget a workspace than to update it. */
const MOST_CHANGES = 300;

export class Editor {
  readonly documents = new Map<string, Document>();
  /** These are the folders that the user has opened. */
  readonly folders = new Set<string>();
  private readonly homes = new Map<string, Home>();

  /** The workspaces of the open folders and documents. */
  get workspaces(): Home[] {
    const ofDocuments = Array.from(this.documents.values(), ({ home }) => home);
    const all = new Set([...Array.from(this.folders, (folder) => this.homeOf(folder)), ...ofDocuments]);
    return [...all].filter(({ isWorkspace }) => isWorkspace);
  }

  setText(path: string, text: string, version: number): void {
    const home = this.documents.get(path)?.home ?? this.homeOf(dirname(path));
    this.put({ path, version, home, file: new ParsedFile(new Source(fromHere(path), text)) });
  }

  close(path: string): void {
    this.documents.get(path)?.home.dropText(path);
    this.documents.delete(path);
    this.dropIdleHomes();
  }

  removeFolder(folder: string): void {
    this.folders.delete(folder);
    this.dropIdleHomes();
  }

  /** Takes the absolute paths of the files and folders that have changed on disk, have come or have gone. */
  noteChanges(paths: readonly string[]): void {
    for (const [root, home] of this.homes) {
      // Settings may lie above a workspace, and a local module beside it.
      const near = paths.filter(
        (path) => liesIn(home.project.checkout.root.path, path) || liesIn(path, root),
      );
      if (near.length > MOST_CHANGES) this.homes.delete(root);
      else if (near.length > 0) home.noteChanges(near);
    }
    const mayMoveRoots =
      paths.length > MOST_CHANGES || paths.some((path) => WORKSPACE_MARKERS.includes(basename(path)));
    for (const document of mayMoveRoots ? this.documents.values() : []) {
      const home = this.homeOf(dirname(document.path));
      if (home === document.home) continue;
      document.home.dropText(document.path);
      this.put({ ...document, home });
    }
  }

  /** Asks about an open document, with its workspace as it now is. */
  ask<Answer>({ path, file, home }: Document, question: (scene: Scene) => Answer): Answer {
    return home.ask((workspace) => question(Scene.ofPath(home, workspace, file, home.pathOf(path))));
  }

  homeOf(folder: string): Home {
    const root = new Folders()
      .at(folder)
      .nearest((each) => WORKSPACE_MARKERS.some((name) => each.hasFile(name)));
    const path = root?.path ?? folder;
    if (this.homes.get(path)?.isWorkspace !== (root !== null)) this.homes.delete(path);
    return remember(this.homes, path, () => new Home(path, root !== null));
  }

  /** The workspace gets the mended text, so that one half-typed line does not take away all that a file declares. */
  private put(document: Document): void {
    this.documents.set(document.path, document);
    document.home.setText(document.path, document.file.source.text);
  }

  private dropIdleHomes(): void {
    const used = new Set([...this.workspaces, ...Array.from(this.documents.values(), ({ home }) => home)]);
    for (const [root, home] of this.homes) if (!used.has(home)) this.homes.delete(root);
  }
}
