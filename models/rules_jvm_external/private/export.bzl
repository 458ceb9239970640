"""The targets that publish a library to a Maven repository."""

def declare_export(name, library, arguments):
    """Takes the arguments that concern publishing out of `arguments`, and leaves those of the library."""
    shared = {key: arguments.get(key) for key in ["tags", "testonly", "visibility"]}
    tags = shared["tags"] or []
    deploy_env, doc_deps, doc_resources = [arguments.pop(key, None) or [] for key in ["deploy_env", "doc_deps", "doc_resources"]]
    template, artifact = arguments.pop("pom_template", None), arguments.pop("target", None)
    extras = [label for label in (arguments.pop("excluded_workspaces", None) or {}).values() if label]
    classified = (arguments.pop("classifier_artifacts", None) or {}).values()
    published = [name + "-pom"] + [label for label in classified + [artifact] if label]
    model.target("pom_file", name = name + "-pom", deps = extras + [label for label in [library, template] if label], **shared)
    if library:
        project = name + "-project"
        model.target("maven_project_jar", name = project, deps = [library] + deploy_env + extras, **shared)
        native.alias(name = name, actual = project, **shared)
        parts = {"-maven-artifact": ("filegroup", [])}
        if "no-sources" not in tags:
            parts["-maven-source"] = ("filegroup", [])
        if "no-javadocs" not in tags:
            parts["-docs"] = ("javadoc", doc_deps + doc_resources)
        for ending, (kind, deps) in parts.items():
            model.target(kind, name = name + ending, deps = [project] + deps, **shared)
            published.append(name + ending)
        model.target("maven_bom_fragment", name = name + ".bom-fragment", deps = published, **shared)
    model.target("maven_publish", name = name + ".publish", deps = published, **shared)
