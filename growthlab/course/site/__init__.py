"""The course as a book, built by Sphinx. It needs no kernel and no network."""

from .book import site_files

__all__ = ["site_files"]
