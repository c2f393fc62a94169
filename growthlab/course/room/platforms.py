"""The kinds of computer that a folder can be prepared for."""

from dataclasses import dataclass

_OS_NAMES = {"Windows": "nt", "Darwin": "posix", "Linux": "posix"}
_SYS_PLATFORMS = {"Windows": "win32", "Darwin": "darwin", "Linux": "linux"}


@dataclass(frozen=True)
class Platform:
    """A kind of computer, in the words of Python's module `platform`."""

    system: str
    release: str
    machine: str
    tags: tuple[str, ...]  # the endings of the wheels that it can install

    def markers(self, python: str) -> dict[str, str]:
        """What the conditions on packages' requirements find there, for a Python such as 3.12."""
        return {
            "os_name": _OS_NAMES[self.system],
            "sys_platform": _SYS_PLATFORMS[self.system],
            "platform_system": self.system,
            "platform_release": self.release,
            "platform_version": "",
            "platform_machine": self.machine,
            "platform_python_implementation": "CPython",
            "implementation_name": "cpython",
            "implementation_version": f"{python}.0",
            "python_full_version": f"{python}.0",
            "python_version": python,
        }


# Linux with glibc 2.28, of 2018, or later. pip adds the older tags for macOS, but not these.
_MANYLINUX = (
    *(f"manylinux_2_{minor}_x86_64" for minor in range(28, 4, -1)),
    "manylinux2014_x86_64",
)
# start.py knows each computer by the same name.
PLATFORMS = {
    "windows": Platform("Windows", "10", "AMD64", ("win_amd64",)),
    "macos": Platform("Darwin", "21.0.0", "arm64", ("macosx_12_0_arm64",)),
    "macos-intel": Platform("Darwin", "21.0.0", "x86_64", ("macosx_12_0_x86_64",)),
    "linux": Platform("Linux", "4.18.0", "x86_64", _MANYLINUX),
}
