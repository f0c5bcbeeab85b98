"""A whole run. `project.Project` puts it together for the command, the build and the editor."""
