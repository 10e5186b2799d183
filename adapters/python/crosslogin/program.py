"""The server's program, which the wheel carries."""

import os
import secrets
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

from .server import Server, Unavailable

PATH = Path(__file__).parent / "bin" / ("crosslogin.exe" if os.name == "nt" else "crosslogin")


def main() -> None:
    """Run the program as the `crosslogin` command."""
    if os.name == "nt":
        sys.exit(subprocess.call([PATH, *sys.argv[1:]]))
    os.execv(PATH, ["crosslogin", *sys.argv[1:]])


class DevelopmentServer(Server):
    """A server with a fresh API key, which stops when this process ends."""

    def __init__(self, settings: Mapping[str, str], *, quiet: bool = False) -> None:
        key = secrets.token_hex(32)
        try:
            # The program stops when its standard input closes, also if this process is killed.
            self.process = subprocess.Popen(
                [PATH, "develop"],
                env={**settings, "CROSSLOGIN_API_KEY": key},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL if quiet else None,
                text=True,
            )
        except OSError as error:
            raise Unavailable(f"Crosslogin's server cannot be started: {error}") from error
        assert self.process.stdout
        with self.process.stdout as output:
            address = output.readline().strip()
        if not address:
            self.stop()
            raise Unavailable("Crosslogin's server did not start. It has printed the cause.")
        super().__init__(address, key)

    def is_running(self) -> bool:
        return self.process.poll() is None

    def stop(self) -> None:
        assert self.process.stdin
        self.process.stdin.close()
        self.process.wait()
