"""What a repository of Maven artifacts exports."""

maven_artifacts = UNKNOWN
