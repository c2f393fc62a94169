"""From a file to a report by clicking."""

from .view import Panel

__all__ = ["Panel"]
