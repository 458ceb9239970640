"""The macros of rules_lint that declare a target for each language's formatter."""

# Each formatter has the languages whose targets are named after it.
_LANGUAGES = {
    "buf": ["Protocol_Buffer"],
    "buildifier": ["Starlark"],
    "clang-format": ["C", "C++", "Cuda"],
    "csharpier": ["C#"],
    "cue-fmt": ["CUE"],
    "djlint": ["HTML_Jinja"],
    "fantomas": ["F#"],
    "gofmt": ["Go"],
    "java-format": ["Java"],
    "jsonnetfmt": ["Jsonnet"],
    "ktfmt": ["Kotlin"],
    "modfmt": ["Go_Module"],
    "pkl": ["Pkl"],
    "prettier": ["CSS", "Gherkin", "GraphQL", "HTML", "JavaScript", "Markdown", "SQL", "XML"],
    "qmlformat": ["QML"],
    "ruff": ["Python"],
    "rustfmt": ["Rust"],
    "scalafmt": ["Scala"],
    "shfmt": ["Shell"],
    "swiftformat": ["Swift"],
    "taplo": ["TOML"],
    "terraform-fmt": ["Terraform"],
    "yamlfmt": ["YAML"],
}

_ENDINGS = {
    language.lower().replace("++", "c").replace("#", "sharp"): "_%s_with_%s" % (language, formatter)
    for formatter, languages in _LANGUAGES.items()
    for language in languages
}

def _take_formatters(name, kwargs):
    """Takes the arguments of the languages out of `kwargs`, and gives the attributes of each one's target by its name."""
    formatters = {}
    for argument, ending in _ENDINGS.items():
        tool = kwargs.pop(argument, None)
        flags = [kwargs.pop(argument + each, None) for each in ["_fix_args", "_check_args"]]
        if not model.is_known(tool) or tool:
            formatters[name + ending] = struct(tool = tool, args = [str(flags)])
    return formatters

def format_multirun(name, jobs = 4, print_command = False, disable_git_attribute_checks = False, **kwargs):
    """Each target that formats has a twin, `.check`, that only reports."""
    formatters = _take_formatters(name, kwargs)
    for mode in ["", ".check"]:
        for target, formatter in formatters.items():
            model.target("command", name = target + mode, deps = [formatter.tool], args = formatter.args, tags = kwargs.get("tags"))
    model.target("multirun", name = name, deps = list(formatters), **kwargs)
    common = {key: kwargs.get(key) for key in ["tags", "testonly", "visibility"]}
    model.target("multirun", name = name + ".check", deps = [target + ".check" for target in formatters], **common)

def format_test(name, srcs = None, workspace = None, no_sandbox = False, disable_git_attribute_checks = False, tags = [], fix_target = None, **kwargs):
    """A suite holds one test for each language."""
    formatters = _take_formatters(name, kwargs)
    if workspace:
        files = workspace
        own_tags = tags + ["external", "no-cache", "no-sandbox"]
    else:
        files = name + "_srcs"
        own_tags = tags
        native.filegroup(name = files, srcs = srcs)
    for target, formatter in formatters.items():
        model.target("sh_test", name = target, deps = [formatter.tool, files], tags = own_tags, **({"args": formatter.args} | kwargs))
    native.test_suite(name = name, tests = list(formatters), tags = tags, visibility = kwargs.get("visibility"))
