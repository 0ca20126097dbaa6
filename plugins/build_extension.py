"""Builds the Blender extension's zip, without Blender: `python plugins/build_extension.py [FOLDER]`."""

from __future__ import annotations

import sys
import tomllib
import zipfile
from pathlib import Path

SOURCE = Path(__file__).resolve().with_name("ifcseismic_bonsai")
MANIFEST = SOURCE / "blender_manifest.toml"


def build(folder: Path) -> Path:
    manifest = tomllib.loads(MANIFEST.read_text(encoding="utf-8"))
    path = folder / f"{manifest['id']}-{manifest['version']}.zip"
    folder.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for file in (MANIFEST, *sorted(SOURCE.glob("*.py"))):
            archive.write(file, file.name)
    return path


if __name__ == "__main__":
    print(build(Path(sys.argv[1]) if len(sys.argv) > 1 else SOURCE.parent.parent / "dist"))
