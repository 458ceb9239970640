/** Writes the generated source files, which are not committed. */
import { generateGrammar, generateQueryGrammar } from "./grammar";
import { generateModels } from "./models";
import { openProject } from "./project";
import { readRuleDocs } from "./rule-docs";
import { generateRuleIndex } from "./rule-index";
import { generateWalker } from "./walker";

const project = openProject();
generateGrammar();
generateQueryGrammar();
generateModels();
generateWalker(project);
generateRuleIndex(readRuleDocs(project));
