"""Builds the wheel and the source archive, as PEP 517 asks. It needs nothing from an index.

As a program, it writes the wheel into the folder that it is given. WEND_BUILD names the folder of
the C++ build, if that is not build/.
"""

import base64
import hashlib
import io
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
VERSION = re.findall(r"project\(wend VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]
METADATA = f"""Metadata-Version: 2.1
Name: wend
Version: {VERSION}
Summary: Cheapest-path queries in Cypher over SQL tables
License: Apache-2.0
Requires-Python: >=3.10
Provides-Extra: pandas
Requires-Dist: pandas; extra == "pandas"
Provides-Extra: networkx
Requires-Dist: networkx; extra == "networkx"
"""


def compile_module() -> bytes:
    """For the Python that runs this."""
    build = Path(os.environ.get("WEND_BUILD", ROOT / "build"))
    if shutil.which("dpkg-query"):
        subprocess.run([ROOT / "scripts" / "packages", "build", "python"], check=True)
    generator = [] if (build / "CMakeCache.txt").exists() else ["-G", "Ninja"]
    subprocess.run(["cmake", "-S", str(ROOT), "-B", str(build), *generator,
                    f"-DWEND_WHEEL_HEADERS={sysconfig.get_path('include')}"], check=True)
    subprocess.run(["cmake", "--build", str(build), "--parallel", str(os.cpu_count() or 1),
                    "--target", "wend_wheel"], check=True)
    return (build / "wheel-files" / "wend" / "_wend.so").read_bytes()


def record_line(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(data)}\n"


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: str | None = None) -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{python}-{python}{sys.abiflags}-{re.sub(r'[-.]', '_', sysconfig.get_platform())}"
    about = f"wend-{VERSION}.dist-info"
    files = {f"wend/{file.name}": file.read_bytes()
             for file in sorted((HERE / "wend").iterdir()) if file.is_file()}
    files[f"wend/_wend{sysconfig.get_config_var('EXT_SUFFIX')}"] = compile_module()
    files[f"{about}/METADATA"] = METADATA.encode()
    files[f"{about}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files[f"{about}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: wend\nRoot-Is-Purelib: false\nTag: {tag}\n".encode())
    record = "".join(record_line(*file) for file in files.items()) + f"{about}/RECORD,,\n"
    files[f"{about}/RECORD"] = record.encode()

    wheel = Path(wheel_directory, f"wend-{VERSION}-{tag}.whl")
    wheel.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return wheel.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """The files that git tracks."""
    stem = f"wend-{VERSION}"
    tracked = subprocess.check_output(["git", "ls-files", "-z"], cwd=ROOT, text=True)
    with tarfile.open(Path(sdist_directory, f"{stem}.tar.gz"), "w:gz") as archive:
        for name in filter(None, tracked.split("\0")):
            archive.add(ROOT / name, f"{stem}/{name}")
        about = tarfile.TarInfo(f"{stem}/PKG-INFO")
        about.size = len(METADATA.encode())
        archive.addfile(about, io.BytesIO(METADATA.encode()))
    return f"{stem}.tar.gz"


if __name__ == "__main__":
    print(Path(sys.argv[1], build_wheel(sys.argv[1])))
