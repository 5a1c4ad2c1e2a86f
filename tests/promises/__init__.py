"""What each release promised and wrote, and the checks that this one keeps it. See docs/releases.md."""

from pathlib import Path

RELEASES = Path(__file__).parent / "releases"
