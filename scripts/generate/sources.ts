/** Writes the generated source files, which are not committed. */
import { generateGrammar } from "./grammar";
import { openProject } from "./project";
import { readRuleDocs } from "./rule-docs";
import { generateRuleIndex } from "./rule-index";
import { generateWalker } from "./walker";

const project = openProject();
generateGrammar();
generateWalker(project);
generateRuleIndex(readRuleDocs(project));
