import { Project } from "ts-morph";

/** A view of our own source, to which each generator adds the files that it reads. */
export function openProject(): Project {
  return new Project({
    tsConfigFilePath: "tsconfig.json",
    skipAddingFilesFromTsConfig: true,
    compilerOptions: { types: [] },
  });
}
