"""Setting up a workspace for `fetch`, and looking at what it keeps."""

import json


def configure(workspace, **sources):
    lines = [f"{key} = {json.dumps(value)}" for key, value in sources.items()]
    (workspace.folder / "newsforecast.toml").write_text("\n".join(["[sources]", *lines]))


def everything_kept(workspace, but=""):
    files = [path for path in workspace.folder.rglob("*") if path.is_file() and path.name != but]
    return b"".join(path.read_bytes() for path in files).decode("latin-1")
