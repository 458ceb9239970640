"""A model of the function that makes a `DirectoryInfo`. It declares no target."""

def create_directory_info(**kwargs):
    return UNKNOWN[kwargs]
