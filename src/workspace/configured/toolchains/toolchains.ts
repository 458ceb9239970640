/** https://bazel.build/extending/toolchains#toolchain-resolution */
import type { Rule } from "../../graph/package";
import type { Configuration } from "../configuration";
import type { Configurations } from "../configurations";
import type { Platform } from "../platforms";

export class Toolchains {
  constructor(private readonly configurations: Configurations) {}

  /** Gives the platform on which a rule's tools run. The empty name is that of its default exec group. */
  executionPlatformOf(_rule: Rule, _configuration: Configuration, _group: string): Platform {
    return this.configurations.host;
  }
}
