"""Sets Relibeam up in the checkout's own environment, then opens it, tests it or bundles it.

Usage: python packaging/setup_env.py ACTION
ACTION is one of: open [FILE] (the default), test [PYTEST OPTIONS], lint, prepare,
docs, benchmark, bundle, lock
"""

import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

OLDEST_PYTHON, NEWEST_PYTHON = (3, 11), (3, 14)
CHECKOUT = Path(__file__).resolve().parent.parent
ENVIRONMENT = CHECKOUT / ".venv"
# A bundle takes in whatever it can import, so its environment holds the locked packages and nothing else.
BUNDLE_ENVIRONMENT = CHECKOUT / "build" / "environment"
LOCK = CHECKOUT / "packaging" / "requirements.lock"
_OWN_PYTHON = "Scripts/python.exe" if os.name == "nt" else "bin/python"
PYTHON, BUNDLE_PYTHON = str(ENVIRONMENT / _OWN_PYTHON), str(BUNDLE_ENVIRONMENT / _OWN_PYTHON)
SCRIPTS = Path(PYTHON).parent
_COMPILE_LOCK = [
    *("pip", "compile", "pyproject.toml", "--extra=bundle", "--universal", "--generate-hashes", "--quiet"),
    *(
        "--python-version={}.{}".format(*OLDEST_PYTHON),
        "--no-header",
        "--no-annotate",
        f"--output-file={LOCK}",
    ),
]

# Each action's extra dependencies, and its commands.
ACTIONS = {
    "open": ("", [[PYTHON, str(CHECKOUT / "main.py")]]),
    "test": ("test", [[PYTHON, "-m", "pytest", "--numprocesses=2", "--dist=worksteal"]]),
    "lint": (
        "lint",
        [
            [PYTHON, "-m", "ruff", "check", "."],
            [PYTHON, "-m", "ruff", "format", "--check", "."],
            [PYTHON, "-m", "mypy"],
            [str(SCRIPTS / "lint-imports")],
        ],
    ),
    "prepare": ("test,lint", []),
    "docs": ("test", [[PYTHON, "-m", "tools.pages"]]),
    "benchmark": ("test,benchmark", [[PYTHON, "-m", "tools.benchmarks"]]),
    "bundle": ("bundle", [[BUNDLE_PYTHON, "packaging/build_bundle.py"]]),
    "lock": ("lock", [[PYTHON, "-m", "uv", *_COMPILE_LOCK]]),
}


def run(command: Sequence[str], folder: Path | None = CHECKOUT) -> None:
    if status := subprocess.call(command, cwd=folder):
        sys.exit(status)


def make_environment(folder: Path, *options: str) -> None:
    if subprocess.call([sys.executable, "-m", "venv", *options, str(folder)]):
        sys.exit("No environment could be made. On Debian and Ubuntu: sudo apt-get install python3-venv")


def install_packages(extra: str) -> None:
    """Skipped while pyproject.toml is as it was at the last installation."""
    stamps = [ENVIRONMENT / f"installed-{own or 'application'}" for own in extra.split(",")]
    digest = hashlib.sha256((CHECKOUT / "pyproject.toml").read_bytes()).hexdigest()
    if all(stamp.exists() and stamp.read_text() == digest for stamp in stamps):
        return
    if not any(SCRIPTS.glob("pip*")):
        make_environment(ENVIRONMENT)
    print("Installing Relibeam's packages. The first time takes a few minutes.", flush=True)
    # Compiling every module ahead takes a minute, and pays only in the window's first start.
    wanted = ["--no-compile", "--editable", f".[{extra}]"] if extra else ["--editable", "."]
    run([PYTHON, "-m", "pip", "install", "--quiet", *wanted])
    for stamp in stamps:
        stamp.write_text(digest)


def install_locked_packages() -> None:
    """Made anew whenever the lock file or the Python changes."""
    stamp = BUNDLE_ENVIRONMENT / "installed"
    digest = hashlib.sha256(LOCK.read_bytes() + sys.version.encode()).hexdigest()
    if stamp.exists() and stamp.read_text() == digest:
        return
    if objection := unsuitable_python(sys.version_info[:2]):
        sys.exit(objection)
    make_environment(BUNDLE_ENVIRONMENT, "--clear")
    print("Installing the locked packages. This takes a few minutes.", flush=True)
    run([BUNDLE_PYTHON, "-m", "pip", "install", "--quiet", "--require-hashes", "--requirement", str(LOCK)])
    stamp.write_text(digest)


def install_system_libraries(python: str) -> None:
    """Where that takes no password. Otherwise the window names the line to run, when it needs them."""
    query = "from gui.system_libraries import *; print(*map(debian_package, missing_libraries()))"
    packages = subprocess.check_output([python, "-c", query], cwd=CHECKOUT, text=True).split()
    if not packages:
        return
    if shutil.which("apt-get") and os.geteuid() == 0:
        print("Installing the system libraries that Qt needs:", *packages, flush=True)
        subprocess.call(["apt-get", "update", "-qq"])
        quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        subprocess.call(["apt-get", "install", "-y", "-qq", *packages], env=quiet, stdout=subprocess.DEVNULL)
    else:
        run(
            [
                python,
                "-c",
                "from gui.system_libraries import *; print(installation_hint(missing_libraries()))",
            ]
        )


def unsuitable_python(version: "tuple[int, int]") -> str:
    if OLDEST_PYTHON <= version <= NEWEST_PYTHON:
        return ""
    own, oldest, newest = ("{}.{}".format(*each) for each in (version, OLDEST_PYTHON, NEWEST_PYTHON))
    why = " The NumPy and SciPy that it is tested with have no build for it." * (version > NEWEST_PYTHON)
    return f"This is Python {own}, and Relibeam needs {oldest} to {newest}.{why} Nothing was installed."


def main() -> None:
    # An environment that another Python made is still good.
    if (objection := unsuitable_python(sys.version_info[:2])) and not Path(PYTHON).exists():
        sys.exit(objection)
    action, *arguments = sys.argv[1:] or ["open"]
    if action not in ACTIONS:
        sys.exit(__doc__)
    extra, commands = ACTIONS[action]
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each process would compile all that it imports
    if action == "bundle":
        install_locked_packages()
    else:
        install_packages(extra)
    install_system_libraries(BUNDLE_PYTHON if action == "bundle" else PYTHON)
    for command in commands:
        run([*command, *arguments], None if action == "open" else CHECKOUT)


if __name__ == "__main__":
    main()
