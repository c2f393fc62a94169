"""Sphinx's settings, and the build."""

import sys
import tempfile
from pathlib import Path

from .pages import sources
from .reference import AUTODOC, short_names

SETTINGS = {
    "project": "growthlab",
    "author": "the growthlab developers",
    "extensions": [
        "myst_nb",
        "sphinx-mathjax-offline",
        "sphinx.ext.autodoc",
        "sphinx.ext.napoleon",
    ],
    **AUTODOC,
    "myst_enable_extensions": ["dollarmath"],
    "myst_heading_anchors": 3,
    "nb_execution_mode": "off",
    "highlight_language": "none",
    "toc_object_entries_show_parents": "hide",
    "html_title": "growthlab",
    "html_theme": "sphinx_book_theme",
    "html_theme_options": {
        "use_download_button": False,
        "navbar_persistent": [],
        "extra_footer": "Under CC BY 4.0.",
    },
    "html_context": {"default_mode": "light"},  # figures and replies are drawn for a white page
    "html_static_path": ["static"],
    "html_css_files": ["book.css"],
    "html_extra_path": ["downloads"],
    "html_show_search_summary": False,  # a browser cannot fetch them from a folder
    "html_copy_source": False,
    "html_show_copyright": False,
}


def site_files(solutions: bool = True, run: bool = False) -> dict[str, bytes]:
    """Every file of the book, by name.

    Without `solutions`, the instructor's pages are left out too. `run` solves the lessons.
    """
    return built_from(sources(solutions, run))


def built_from(pages: dict[str, bytes]) -> dict[str, bytes]:
    """What Sphinx makes of these files. It prints any warnings."""
    from sphinx.application import Sphinx
    from sphinx.util.docutils import docutils_namespace, patch_docutils

    files = dict(pages)
    files["conf.py"] = "\n".join(f"{name} = {value!r}" for name, value in SETTINGS.items()).encode()
    files["static/book.css"] = Path(__file__).with_name("book.css").read_bytes()
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "source")
        built = Path(folder, "built/html")
        cache = Path(folder, "cache")
        for name, content in files.items():
            (source / name).parent.mkdir(parents=True, exist_ok=True)
            (source / name).write_bytes(content)
        with patch_docutils(source), docutils_namespace(), short_names():
            Sphinx(source, source, built, cache, "html", status=None, warning=sys.stderr).build()
        paths = (path for path in sorted(built.rglob("[!.]*")) if path.is_file())
        return {path.relative_to(built).as_posix(): path.read_bytes() for path in paths}
