"""Where OpenSeesPy can be had. pyproject.toml asks for it on the same platforms."""

import platform
from importlib import metadata

from wallquake.models.messages import Message


def why_no_opensees(cause: BaseException) -> Message:
    """The platform, the versions and the cure."""
    system, machine, python = platform.system(), platform.machine(), platform.python_version()
    try:
        what = Message("opensees.cannot_load", version=metadata.version("openseespy"), cause=cause)
    except metadata.PackageNotFoundError:
        what = Message("opensees.not_installed")
    install = Message("opensees.upgrade")
    match system, machine.lower():
        case "Windows", "amd64" if python.startswith("3.12."):
            cure = Message("opensees.on_windows", install=install)
        case "Windows", _:
            cure = Message("opensees.needs_python")
        case "Darwin", "arm64":
            cure = Message("opensees.on_mac", install=install)
        case "Linux", "x86_64":
            cure = Message("opensees.on_linux", install=install)
        case _:
            cure = Message("opensees.other_platform")
    where = f"{'macOS' if system == 'Darwin' else system} {machine}, Python {python}"
    return Message("opensees.missing", what=what, where=where, cure=cure)
